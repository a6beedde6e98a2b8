package io.cruet.protocol.internal;

import java.util.List;

/**
 * A job's supersteps and events, in the order in which they happened. A superstep appears twice if
 * the job repeated it after restoring a checkpoint.
 *
 * @param workers the workers whose times are recorded, in the order of each interval's arrays
 */
public record Timeline(List<String> workers, List<Interval> intervals, List<Event> events) {
  public static final Timeline EMPTY = new Timeline(List.of(), List.of(), List.of());

  /**
   * One or more consecutive supersteps, with their statistics summed.
   *
   * @param pulled how many of the supersteps delivered broadcasts by pull
   * @param busyMicros each worker's busy time; workers that joined later have no entry
   * @param fetchMicros the part of each worker's busy time that was spent accessing the store
   */
  @SuppressWarnings("ArrayRecordComponent") // Intervals are never compared.
  public record Interval(
      int first,
      int supersteps,
      int pulled,
      long active,
      long messages,
      long micros,
      long[] busyMicros,
      long[] fetchMicros) {
    Interval then(Interval next) {
      return new Interval(
          first,
          supersteps + next.supersteps,
          pulled + next.pulled,
          active + next.active,
          messages + next.messages,
          micros + next.micros,
          sum(busyMicros, next.busyMicros),
          sum(fetchMicros, next.fetchMicros));
    }

    private static long[] sum(long[] earlier, long[] later) {
      long[] sums = later.clone();
      for (int worker = 0; worker < earlier.length; worker++) {
        sums[worker] += earlier[worker];
      }
      return sums;
    }
  }

  /**
   * An event, which happened when the job had run {@code supersteps} supersteps in {@code micros}
   * microseconds.
   */
  public record Event(Kind kind, int supersteps, long micros, String text) {}

  /** The kinds of event: a recovery from a failure, or a shift of the partition boundaries. */
  public enum Kind {
    RECOVERY,
    SHIFT
  }

  public int supersteps() {
    return intervals.stream().mapToInt(Interval::supersteps).sum();
  }

  public long micros() {
    return intervals.stream().mapToLong(Interval::micros).sum();
  }
}
