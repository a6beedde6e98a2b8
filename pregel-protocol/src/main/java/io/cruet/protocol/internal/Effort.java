package io.cruet.protocol.internal;

import java.util.Arrays;

/** Counts of how work was done, and of what was saved. One thread at a time may use it. */
public final class Effort {
  /** What is counted. */
  public enum Count {
    // Of these, all partitions of a superstep together count as the highest.
    PUSHED_STEPS,
    PULLED_STEPS,
    STREAMED_STEPS,
    SHORTCUT_STEPS,
    INDEXED_STEPS,
    NUMA_STEPS,
    LOCAL_ROUNDS,

    // These are amounts.
    PULLS_SKIPPED,
    MAIL_HELD,
    MAIL_REPEATED,
    WORDS_POSTED,
    WORDS_UNCHANGED,
    WORDS_UNTOUCHED
  }

  private static final int KINDS = Count.values().length;

  private final long[] counts = new long[KINDS];

  @SuppressWarnings("EnumOrdinal") // Counts last no longer than their job's record.
  private static int indexOf(Count count) {
    return count.ordinal();
  }

  public long get(Count count) {
    return counts[indexOf(count)];
  }

  public void add(Count count, long amount) {
    counts[indexOf(count)] += amount;
  }

  /** Counts one superstep, however often it is called. */
  public void note(Count count) {
    counts[indexOf(count)] = 1;
  }

  /** Adds work that came before or after this. */
  public void add(Effort other) {
    for (int i = 0; i < KINDS; i++) {
      counts[i] += other.counts[i];
    }
  }

  /** Adds another partition's work in the same superstep. */
  public void addBeside(Effort other) {
    for (int i = 0; i < KINDS; i++) {
      counts[i] =
          i < indexOf(Count.PULLS_SKIPPED)
              ? Math.max(counts[i], other.counts[i])
              : counts[i] + other.counts[i];
    }
  }

  /** Adds its counts to another, and starts afresh. */
  public void drainTo(Effort total) {
    total.add(this);
    Arrays.fill(counts, 0);
  }
}
