package io.cruet.worker.internal.state;

import io.cruet.api.internal.FieldSlot;
import io.cruet.store.Mapping;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The values of the edge fields on a worker, by each edge's key, which for a stored edge is its
 * offset. A page takes memory from its first write, or its first use if the field starts from a
 * property.
 */
public final class EdgeFields {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final Map<Long, long[]> pages = new ConcurrentHashMap<>();

  private final PropertyInputs inputs;

  public EdgeFields(PropertyInputs inputs) {
    this.inputs = inputs;
  }

  private static long numberOf(FieldSlot field, long key) {
    return (long) field.index() << 40 ^ key >>> PAGE_BITS;
  }

  private long[] freshPage(FieldSlot field, long key) {
    return inputs.fill(field, key & ~PAGE_MASK, new long[PAGE_MASK + 1]);
  }

  /** Stores a field's words for the keys from one up to another. */
  public void write(FieldSlot field, long from, long to, Mapping<long[]> region) {
    for (long key = from; key < to; key = (key | PAGE_MASK) + 1) {
      long[] page = pages.get(numberOf(field, key));
      region.write(
          key,
          page == null ? freshPage(field, key) : page,
          (int) key & PAGE_MASK,
          (int) (Math.min(to, (key | PAGE_MASK) + 1) - key));
    }
  }

  /** Reads and writes the fields for one thread. It remembers the last page. */
  public final class Reader {
    private long number = -1;
    private long[] page = {};

    public long get(FieldSlot field, long key) {
      return find(field, key, field.binding().from() != null)
          ? page[(int) key & PAGE_MASK]
          : field.initial();
    }

    public void set(FieldSlot field, long key, long word) {
      find(field, key, true);
      page[(int) key & PAGE_MASK] = word;
    }

    private boolean find(FieldSlot field, long key, boolean create) {
      long wanted = numberOf(field, key);
      if (wanted != number) {
        long[] found =
            create
                ? pages.computeIfAbsent(wanted, absent -> freshPage(field, key))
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
