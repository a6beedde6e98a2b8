package io.cruet.apps;

import io.cruet.api.VertexProgram;

/**
 * Packs a 31-bit sort key and a vertex id into one word, so that a minimum combiner or aggregator
 * selects a vertex.
 */
final class Keys {
  private static final int ID_BITS = 31;

  private Keys() {}

  static long of(long key, long id) {
    return key << ID_BITS | id;
  }

  /** Returns a word that sorts by a vertex's name. */
  static long byName(VertexProgram vertex) {
    return of(vertex.nameOrder(), vertex.id());
  }

  /** Returns a word that sorts in a pseudo-random order, unrelated to the graph's structure. */
  static long scrambled(long id, long seed) {
    return of(mix(id + (seed << ID_BITS)) >>> -ID_BITS, id);
  }

  static long idIn(long word) {
    return word & ((1L << ID_BITS) - 1);
  }

  static long idIn(double word) {
    return idIn(Double.doubleToRawLongBits(word));
  }

  /** Returns the double with a word's bits. Such doubles sort as the words do. */
  static double asDouble(long word) {
    return Double.longBitsToDouble(word);
  }

  static long mix(long x) {
    long mixed = (x + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 32);
  }
}
