package io.cruet.graph.internal.storage.build;

/**
 * Packs keys into just the bits that their spread needs. The spool's size sets a load's peak
 * memory.
 */
record KeyPacking(int min, int bits) {
  static KeyPacking of(int[] keys, int count) {
    int min = Integer.MAX_VALUE;
    int max = Integer.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      min = Math.min(min, keys[i]);
      max = Math.max(max, keys[i]);
    }
    return new KeyPacking(min, Integer.SIZE - Integer.numberOfLeadingZeros(max - min));
  }

  /** Returns how many ints that many keys take. It is at most two more than the count. */
  int length(int count) {
    return count * bits / Integer.SIZE + 2;
  }

  void pack(int[] keys, int count, int[] packed) {
    long pending = 0;
    for (int i = 0, bit = 0; i < count; i++, bit += bits) {
      pending |= Integer.toUnsignedLong(keys[i] - min) << (bit & 31);
      packed[bit >>> 5] = (int) pending;
      pending >>>= ((bit & 31) + bits) & 32;
    }
    packed[count * bits / Integer.SIZE] = (int) pending;
  }

  void unpack(int[] packed, int count, int[] keys) {
    long mask = (1L << bits) - 1;
    for (int i = 0, bit = 0; i < count; i++, bit += bits) {
      long pair =
          Integer.toUnsignedLong(packed[bit >>> 5]) | ((long) packed[(bit >>> 5) + 1] << 32);
      keys[i] = (int) ((pair >>> (bit & 31)) & mask) + min;
    }
  }
}
