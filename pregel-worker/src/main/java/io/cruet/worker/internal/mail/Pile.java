package io.cruet.worker.internal.mail;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * One word for each vertex of a slice that has mail. Two levels of bitmap say which those are, so
 * that visiting or clearing a pile costs in proportion to its mail. One thread at a time uses it.
 */
final class Pile {
  final long[] words;
  final long[] present;

  /** A bit for each word of {@link #present} that may not be zero. */
  final long[] summary;

  private final int mask;

  Pile(Slices slices, WordArrays arrays) {
    this.words = arrays.take(slices.size());
    this.present = new long[slices.size() >>> 6];
    this.summary = new long[slices.size() >>> 12];
    this.mask = slices.size() - 1;
  }

  int slotOf(long vertex) {
    return (int) vertex & mask;
  }

  /** Notes that a slot has mail, and returns whether it had none before. */
  boolean mark(int slot) {
    long bits = present[slot >>> 6];
    if ((bits & 1L << slot) != 0) {
      return false;
    }
    present[slot >>> 6] = bits | 1L << slot;
    summary[slot >>> 12] |= 1L << (slot >>> 6);
    return true;
  }

  /** Combines into the pile the first {@code length} words of pairs of target and message. */
  void fold(long[] pairs, int length, WordRules rules) {
    for (int i = 0; i < length; i += 2) {
      int slot = slotOf(pairs[i]);
      words[slot] = mark(slot) ? pairs[i + 1] : rules.combine(words[slot], pairs[i + 1]);
    }
  }

  /** Visits the slots that have mail, in order. */
  void forEach(IntConsumer visitor) {
    for (int i = 0; i < summary.length; i++) {
      for (long groups = summary[i]; groups != 0; groups &= groups - 1) {
        int group = i << 6 | Long.numberOfTrailingZeros(groups);
        for (long bits = present[group]; bits != 0; bits &= bits - 1) {
          visitor.accept(group << 6 | Long.numberOfTrailingZeros(bits));
        }
      }
    }
  }

  int count() {
    int count = 0;
    for (long bits : present) {
      count += Long.bitCount(bits);
    }
    return count;
  }

  void clear() {
    Arrays.fill(present, 0);
    Arrays.fill(summary, 0);
  }
}
