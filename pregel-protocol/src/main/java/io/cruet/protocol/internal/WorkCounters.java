package io.cruet.protocol.internal;

import java.util.Arrays;

/** Counts of how work was done, and of what was saved. One thread at a time may use it. */
public final class WorkCounters {
  /** What is counted. */
  public enum Counter {
    // For these, a superstep's count is the maximum over its partitions.
    PUSHED_STEPS,
    PULLED_STEPS,
    STREAMED_STEPS,
    SHORTCUT_STEPS,
    INDEXED_STEPS,
    NUMA_STEPS,
    DEVICE_STEPS,
    LOCAL_ROUNDS,

    // These are summed over the partitions. addBeside needs PULLS_SKIPPED to be the first of them.
    PULLS_SKIPPED,
    VERTICES_RUN,
    MAIL_HELD,
    MAIL_REPEATED,
    WORDS_POSTED,
    WORDS_UNCHANGED,
    WORDS_UNTOUCHED,
    DEVICE_VERTICES,
    DEVICE_BYTES,
    DEVICE_EDGE_BYTES,

    /** The size of a device's block. Merging keeps the maximum. */
    DEVICE_BLOCK
  }

  private static final int KINDS = Counter.values().length;

  private final long[] counts = new long[KINDS];

  private String warning = "";

  @SuppressWarnings("EnumOrdinal") // Counts last no longer than their job's record.
  private static int indexOf(Counter count) {
    return count.ordinal();
  }

  public long get(Counter count) {
    return counts[indexOf(count)];
  }

  public void add(Counter count, long amount) {
    counts[indexOf(count)] += amount;
  }

  /** Counts one superstep, however often it is called. */
  public void note(Counter count) {
    counts[indexOf(count)] = 1;
  }

  public void set(Counter count, long value) {
    counts[indexOf(count)] = value;
  }

  /** Records a warning for the user. Only the first is kept. */
  public void warn(String text) {
    warning = warning.isEmpty() ? text : warning;
  }

  /** Returns the warning, or an empty string. */
  public String warning() {
    return warning;
  }

  /** Adds work that came before or after this. */
  public void add(WorkCounters other) {
    add(other, 0);
  }

  /** Adds another partition's work in the same superstep. */
  public void addBeside(WorkCounters other) {
    add(other, indexOf(Counter.PULLS_SKIPPED));
  }

  private void add(WorkCounters other, int firstAmount) {
    for (int i = 0; i < KINDS; i++) {
      counts[i] =
          i < firstAmount || i == indexOf(Counter.DEVICE_BLOCK)
              ? Math.max(counts[i], other.counts[i])
              : counts[i] + other.counts[i];
    }
    warn(other.warning);
  }

  /** Adds its counts to another, and starts afresh. */
  public void drainTo(WorkCounters total) {
    total.add(this);
    Arrays.fill(counts, 0);
    warning = "";
  }
}
