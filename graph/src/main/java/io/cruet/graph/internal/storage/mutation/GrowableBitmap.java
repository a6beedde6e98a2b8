package io.cruet.graph.internal.storage.mutation;

import java.util.Arrays;
import java.util.BitSet;

/** A growable set of ids. Unlike a {@link BitSet}, it lets callers read a whole 64-bit word. */
final class GrowableBitmap {
  private long[] words = {};

  long wordOf(int id) {
    return id >>> 6 < words.length ? words[id >>> 6] : 0;
  }

  boolean get(int id) {
    return (wordOf(id) & 1L << id) != 0;
  }

  void set(int id) {
    if (id >>> 6 >= words.length) {
      words = Arrays.copyOf(words, 1 + (id >>> 5));
    }
    words[id >>> 6] |= 1L << id;
  }
}
