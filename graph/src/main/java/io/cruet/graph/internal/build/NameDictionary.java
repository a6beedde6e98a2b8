package io.cruet.graph.internal.build;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.layout.GraphHeader;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers distinct byte strings from 0. Finding a known name takes no lock and allocates nothing;
 * adding one locks a shard. Which name gets which number depends on timing, so the numbers must not
 * outlive the build.
 */
final class NameDictionary {
  private static final int SHARD_BITS = 6;
  private static final VarHandle CELLS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** An entry in a shard's arena is its number, its length and then its bytes. */
  private static final int ENTRY_HEADER = 2 * Integer.BYTES;

  /** Receives the entries. */
  interface Visitor {
    void visit(int number, byte[] text, int from, int to);
  }

  /** A fresh seed for each build means that no file can be made to collide. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final Shard[] shards = new Shard[1 << SHARD_BITS];
  private final AtomicInteger size = new AtomicInteger();

  NameDictionary() {
    Arrays.setAll(shards, i -> new Shard());
  }

  static void checkCount(long vertices) {
    if (vertices > GraphHeader.MAX_VERTICES) {
      throw new BadInputException(
          "the graph has more than " + GraphHeader.MAX_VERTICES + " vertices, which is the limit");
    }
  }

  int intern(byte[] text, int from, int to) {
    return intern(hash(text, from, to), text, from, to);
  }

  /**
   * Numbers many names, which lie end to end, and leaves each number in place of its name's end. A
   * lookup misses the cache twice in a row, so two loops with no branches first take the misses of
   * all the names together.
   *
   * @param hashes scratch space for twice as many words as there are names
   */
  void internAll(byte[] text, int[] ends, int count, long[] hashes) {
    for (int i = 0; i < count; i++) {
      hashes[i] = hash(text, i == 0 ? 0 : ends[i - 1], ends[i]);
    }
    for (int i = 0; i < count; i++) {
      long[] table = shardOf(hashes[i]).cells;
      hashes[count + i] = table[(int) hashes[i] & (table.length - 1)];
    }
    for (int i = 0; i < count; i++) {
      byte[] arena = shardOf(hashes[i]).arena;
      hashes[count + i] = arena[Math.min(arena.length - 1, (int) hashes[count + i] + ENTRY_HEADER)];
    }
    for (int i = 0, from = 0; i < count; i++) {
      int to = ends[i];
      ends[i] = intern(hashes[i], text, from, to);
      from = to;
    }
  }

  private Shard shardOf(long hash) {
    return shards[(int) (hash >>> -SHARD_BITS)];
  }

  private int intern(long hash, byte[] text, int from, int to) {
    Shard shard = shardOf(hash);
    int number = shard.find((int) hash, text, from, to);
    return number >= 0 ? number : shard.add((int) hash, text, from, to);
  }

  int size() {
    return size.get();
  }

  /** Visits every entry. No thread may be adding meanwhile. */
  void forEach(Visitor visitor) {
    for (Shard shard : shards) {
      byte[] arena = shard.arena;
      for (int at = 0; at < shard.used; ) {
        int from = at + ENTRY_HEADER;
        int to = from + (int) INTS.get(arena, at + Integer.BYTES);
        visitor.visit((int) INTS.get(arena, at), arena, from, to);
        at = to;
      }
    }
  }

  private long hash(byte[] text, int from, int to) {
    long hash = seed + (to - from);
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      hash = mix(hash ^ (long) LONGS.get(text, at));
    }
    long tail = 0;
    for (; at < to; at++) {
      tail = tail << 8 | (text[at] & 0xFF);
    }
    return mix(mix(hash ^ tail));
  }

  private static long mix(long x) {
    long odd = 0x9E3779B97F4A7C15L;
    return Math.multiplyHigh(x, odd) ^ (x * odd);
  }

  /** An open-addressed table whose cells hold a hash and, plus one, the entry's place. */
  private final class Shard {
    private volatile long[] cells = new long[16];
    private volatile byte[] arena = new byte[1];
    private int used;
    private int count;

    int find(int hash, byte[] text, int from, int to) {
      long[] table = cells;
      for (int i = hash & (table.length - 1); ; i = (i + 1) & (table.length - 1)) {
        long cell = (long) CELLS.getAcquire(table, i);
        if (cell == 0) {
          return -1;
        }
        if ((int) (cell >>> 32) == hash) {
          // Read after the cell, so that this arena has the entry.
          byte[] entries = arena;
          int at = (int) cell - 1;
          int start = at + ENTRY_HEADER;
          int end = start + (int) INTS.get(entries, at + Integer.BYTES);
          if (Arrays.equals(entries, start, end, text, from, to)) {
            return (int) INTS.get(entries, at);
          }
        }
      }
    }

    synchronized int add(int hash, byte[] text, int from, int to) {
      int number = find(hash, text, from, to);
      if (number >= 0) {
        return number;
      }
      number = size.getAndIncrement();
      checkCount(number + 1L);
      int at = used;
      long end = (long) at + ENTRY_HEADER + (to - from);
      if (end > arena.length) {
        growArena(end);
      }
      INTS.set(arena, at, number);
      INTS.set(arena, at + Integer.BYTES, to - from);
      System.arraycopy(text, from, arena, at + ENTRY_HEADER, to - from);
      used = (int) end;
      if (++count > cells.length / 2) {
        growTable();
      }
      place(cells, (long) hash << 32 | (at + 1));
      return number;
    }

    private void growArena(long needed) {
      if (needed > 1 << 30) {
        throw new BadInputException(
            "the graph's names take more than " + shards.length + " GiB, which is the limit");
      }
      arena = Arrays.copyOf(arena, (int) Math.min(1 << 30, 2 * needed));
    }

    private void growTable() {
      long[] larger = new long[cells.length * 2];
      for (long cell : cells) {
        if (cell != 0) {
          place(larger, cell);
        }
      }
      cells = larger;
    }

    private void place(long[] table, long cell) {
      int i = (int) (cell >>> 32) & (table.length - 1);
      while (table[i] != 0) {
        i = (i + 1) & (table.length - 1);
      }
      CELLS.setRelease(table, i, cell);
    }
  }
}
