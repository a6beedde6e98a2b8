package io.cruet.worker.internal;

import io.cruet.api.internal.FieldSlot;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/**
 * What a worker's vertices have written on their edges, by the edges' keys. A page takes memory
 * from its first write.
 */
final class EdgeFields {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final Map<Long, long[]> pages = new ConcurrentHashMap<>();

  /** One thread's way in. It remembers the last page. */
  final class Reader {
    private long number = -1;
    private long[] page = {};

    long get(FieldSlot field, long key) {
      return find(field, key, false) ? page[(int) key & PAGE_MASK] : field.initial();
    }

    void set(FieldSlot field, long key, long word) {
      find(field, key, true);
      page[(int) key & PAGE_MASK] = word;
    }

    private boolean find(FieldSlot field, long key, boolean create) {
      long wanted = (long) field.index() << 40 ^ key >>> PAGE_BITS;
      if (wanted != number) {
        long[] found =
            create
                ? pages.computeIfAbsent(
                    wanted,
                    absent -> LongStream.generate(field::initial).limit(PAGE_MASK + 1).toArray())
                : pages.get(wanted);
        if (found == null) {
          return false;
        }
        number = wanted;
        page = found;
      }
      return true;
    }
  }
}
