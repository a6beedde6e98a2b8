package io.cruet.graph.internal.storage.keys;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers distinct names from 0. Finding a known name takes no lock and allocates nothing; adding
 * one locks a shard. Which name gets which number depends on timing, so the numbers must not
 * outlive the build.
 *
 * <p>A lookup is bound by cache misses, so a table's cell holds a key of 12 bytes: a short name
 * itself, padded with zeros, or a long name's hash. Only a long name needs a second miss to be
 * compared.
 */
public final class NameDictionary {
  private static final int SHARD_BITS = 6;
  private static final int KEY_BYTES = 12;

  /** The last four bytes of a long name's key. No name has a zero, so no short one's are these. */
  private static final int LONG_NAME = 0x100;

  private static final VarHandle CELLS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /** An entry in a shard's arena is its number, its length and then its bytes. */
  private static final int ENTRY_HEADER = 2 * Integer.BYTES;

  /** Receives the entries. */
  public interface Visitor {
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
    return intern(head(text, from, to), tail(text, from, to), text, from, to);
  }

  /**
   * Numbers many names, which lie end to end, and leaves each number in place of its name's end. A
   * short loop first takes the cache misses of all the names together.
   *
   * @param scratch has room for two words a name
   */
  public void internAll(byte[] text, int[] ends, int count, long[] scratch) {
    for (int i = 0, from = 0; i < count; from = ends[i++]) {
      scratch[i] = head(text, from, ends[i]);
      scratch[count + i] = hash(scratch[i], tail(text, from, ends[i]));
    }
    for (int i = count; i < 2 * count; i++) {
      long[] table = shardOf(scratch[i]).cells;
      scratch[i] = table[(int) scratch[i] & (table.length - 2)];
    }
    for (int i = 0, from = 0; i < count; i++) {
      int to = ends[i];
      ends[i] = intern(scratch[i], tail(text, from, to), text, from, to);
      from = to;
    }
  }

  private int intern(long head, int tail, byte[] text, int from, int to) {
    Shard shard = shardOf(hash(head, tail));
    int number = shard.find(head, tail, text, from, to);
    return number >= 0 ? number : shard.add(head, tail, text, from, to);
  }

  private Shard shardOf(long hash) {
    return shards[(int) (hash >>> -SHARD_BITS)];
  }

  public int size() {
    return size.get();
  }

  /** Visits every entry. No thread may be adding meanwhile. */
  public void forEach(Visitor visitor) {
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

  /** Returns the first eight bytes of a name's key. */
  private long head(byte[] text, int from, int to) {
    if (to - from <= KEY_BYTES) {
      return word(text, from, to);
    }
    long hash = seed;
    for (int at = from; at < to; at += Long.BYTES) {
      hash = mix(hash ^ word(text, at, to));
    }
    return hash;
  }

  private static int tail(byte[] text, int from, int to) {
    return to - from <= KEY_BYTES ? (int) word(text, from + Long.BYTES, to) : LONG_NAME;
  }

  /** Returns up to eight bytes, and zeros in place of those from {@code to} on. */
  private static long word(byte[] text, int from, int to) {
    int halfBits = 4 * Math.max(0, Math.min(Long.BYTES, to - from));
    if (from + Long.BYTES <= text.length) {
      return (long) LONGS.get(text, from) & ((1L << halfBits << halfBits) - 1);
    }
    long word = 0;
    for (int at = to - 1; at >= from; at--) {
      word = word << 8 | (text[at] & 0xFF);
    }
    return word;
  }

  private long hash(long head, int tail) {
    return mix(mix(head ^ seed) + tail);
  }

  private static long mix(long x) {
    long odd = 0x9E3779B97F4A7C15L;
    return Math.multiplyHigh(x, odd) ^ (x * odd);
  }

  /**
   * An open-addressed table. A cell is two words: the key, and then plus one a short name's number
   * or a long one's place in the arena.
   */
  private final class Shard {
    private volatile long[] cells = new long[16];
    private volatile byte[] arena = new byte[0];
    private int used;
    private int count;

    int find(long head, int tail, byte[] text, int from, int to) {
      long[] table = cells;
      for (int i = (int) hash(head, tail) & (table.length - 2);
          ;
          i = (i + 2) & (table.length - 2)) {
        long second = (long) CELLS.getAcquire(table, i + 1);
        if (second == 0) {
          return -1;
        } else if ((int) (second >>> 32) == tail && table[i] == head) {
          int number =
              tail == LONG_NAME
                  ? numberIfEqual((int) second - 1, text, from, to)
                  : (int) second - 1;
          if (number >= 0) {
            return number;
          }
        }
      }
    }

    private int numberIfEqual(int at, byte[] text, int from, int to) {
      byte[] entries = arena; // Read after the cell, so that it has the entry.
      int start = at + ENTRY_HEADER;
      int end = start + (int) INTS.get(entries, at + Integer.BYTES);
      return Arrays.equals(entries, start, end, text, from, to) ? (int) INTS.get(entries, at) : -1;
    }

    synchronized int add(long head, int tail, byte[] text, int from, int to) {
      int number = find(head, tail, text, from, to);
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
      if (++count > cells.length / 3) {
        growTable();
      }
      place(cells, head, (long) tail << 32 | ((tail == LONG_NAME ? at : number) + 1));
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
      long[] old = cells;
      long[] larger = new long[old.length * 2];
      for (int i = 0; i < old.length; i += 2) {
        if (old[i + 1] != 0) {
          place(larger, old[i], old[i + 1]);
        }
      }
      cells = larger;
    }

    private void place(long[] table, long head, long second) {
      int i = (int) hash(head, (int) (second >>> 32)) & (table.length - 2);
      while (table[i + 1] != 0) {
        i = (i + 2) & (table.length - 2);
      }
      table[i] = head;
      CELLS.setRelease(table, i + 1, second);
    }
  }
}
