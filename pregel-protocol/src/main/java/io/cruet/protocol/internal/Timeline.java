package io.cruet.protocol.internal;

import java.util.List;

/**
 * What a job has done, in the order in which it did it. After going back to a checkpoint it has
 * some supersteps twice.
 *
 * @param workers those whose times it has, in the order of each stretch's arrays
 */
public record Timeline(List<String> workers, List<Interval> stretches, List<Event> events) {
  public static final Timeline EMPTY = new Timeline(List.of(), List.of(), List.of());

  /**
   * Supersteps in a row, with the sums of their figures.
   *
   * @param pulled in how many of them broadcasts were left to be pulled
   * @param busyMicros by worker; it ends early if later workers had yet to join
   * @param fetchMicros how much of that was spent on the store
   */
  @SuppressWarnings("ArrayRecordComponent") // Stretches are never compared.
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
   * Something that befell the job, once it had run that many supersteps and spent that long on
   * them.
   */
  public record Event(Kind kind, int supersteps, long micros, String text) {}

  /** What can befall a job. */
  public enum Kind {
    RECOVERY,
    SHIFT
  }

  public int supersteps() {
    return stretches.stream().mapToInt(Interval::supersteps).sum();
  }

  public long micros() {
    return stretches.stream().mapToLong(Interval::micros).sum();
  }
}
