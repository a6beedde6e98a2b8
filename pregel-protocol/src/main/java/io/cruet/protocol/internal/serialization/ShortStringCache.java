package io.cruet.protocol.internal.serialization;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The short strings that one thread has read lately. A name or a label usually arrives many times,
 * and sharing one string spares the garbage collector two objects for each message that a vertex
 * keeps. A string replaces any other with the same hash.
 */
final class ShortStringCache {
  /** The characters and their number fit in the two longs of a key. */
  static final int MAX_LENGTH = 2 * Long.BYTES - 1;

  private static final int SLOT_BITS = 12;

  private final long[] keys = new long[2 << SLOT_BITS];
  private final @Nullable String[] strings = new String[1 << SLOT_BITS];

  /** Returns the string with those Latin-1 characters, of which there are at most 15. */
  String get(byte[] bytes, int start, int length) {
    if (bytes.length - start <= MAX_LENGTH) {
      return new String(bytes, start, length, StandardCharsets.ISO_8859_1);
    }
    long low = (long) FlatInput.LONGS.get(bytes, start);
    long high = 0;
    long mask = (1L << (Byte.SIZE * (length % Long.BYTES))) - 1;
    if (length < Long.BYTES) {
      low &= mask;
    } else {
      high = (long) FlatInput.LONGS.get(bytes, start + Long.BYTES) & mask;
    }
    high = high << Byte.SIZE | length;
    int slot = (int) (((low + 31 * high) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    String string = strings[slot];
    if (string == null || keys[2 * slot] != low || keys[2 * slot + 1] != high) {
      string = new String(bytes, start, length, StandardCharsets.ISO_8859_1);
      strings[slot] = string;
      keys[2 * slot] = low;
      keys[2 * slot + 1] = high;
    }
    return string;
  }
}
