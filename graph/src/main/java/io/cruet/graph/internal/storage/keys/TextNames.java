package io.cruet.graph.internal.storage.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Text names, sorted by their UTF-8 bytes, which is the order of their code points. */
public final class TextNames {
  /** A sort key has this many of a name's bytes, and then how many of those exist. */
  private static final int KEY_BYTES = 7;

  private record Tie(int from, int to, int depth) {}

  // By slot: the array that holds a name, and the name's bounds in it.
  private final byte[][] texts;
  private final int[] starts;
  private final int[] ends;

  private final long[] order;
  private final long[] sortKeys;

  public TextNames(VertexKeys keys, int[] directSlots, ThreadPool pool) {
    texts = new byte[keys.slotCount()][];
    starts = new int[texts.length];
    ends = new int[texts.length];
    order = new long[directSlots.length + keys.dictionary().size()];
    sortKeys = new long[order.length];
    for (int i = 0; i < directSlots.length; i++) {
      byte[] digits = Integer.toString(directSlots[i]).getBytes(UTF_8);
      enter(i, directSlots[i], digits, 0, digits.length);
    }
    keys.dictionary()
        .forEach(
            (number, text, from, to) ->
                enter(directSlots.length + number, keys.slot(~number), text, from, to));
    for (List<Tie> ties = List.of(new Tie(0, order.length, 0)); !ties.isEmpty(); ) {
      List<Tie> level = ties;
      PerThread<List<Tie>> found = new PerThread<>(pool, thread -> new ArrayList<>());
      pool.forEach(level.size(), (thread, i) -> refine(level.get(i), found.get(thread)));
      ties = found.all().stream().flatMap(List::stream).toList();
    }
  }

  private void enter(int index, int slot, byte[] text, int from, int to) {
    order[index] = slot;
    texts[slot] = text;
    starts[slot] = from;
    ends[slot] = to;
  }

  /** Sorts names that agree so far by their next bytes, and notes those that still agree. */
  private void refine(Tie tie, List<Tie> remaining) {
    for (int i = tie.from(); i < tie.to(); i++) {
      sortKeys[i] = sortKey((int) order[i], tie.depth());
    }
    LongArrays.radixSort(sortKeys, order, tie.from(), tie.to());
    int start = tie.from();
    for (int i = start + 1; i <= tie.to(); i++) {
      if (i == tie.to() || sortKeys[i] != sortKeys[start]) {
        if (i - start > 1) {
          remaining.add(new Tie(start, i, tie.depth() + KEY_BYTES));
        }
        start = i;
      }
    }
  }

  private long sortKey(int slot, int depth) {
    int from = starts[slot] + depth;
    int present = Math.min(KEY_BYTES, ends[slot] - from);
    long key = 0;
    for (int i = 0; i < KEY_BYTES; i++) {
      key = key << 8 | (i < present ? texts[slot][from + i] & 0xFF : 0);
    }
    return (key << 8 | present) ^ Long.MIN_VALUE;
  }

  public int[] slots() {
    return Arrays.stream(order).mapToInt(slot -> (int) slot).toArray();
  }

  public void write(RegionGroup regions) {
    long[] offsets = new long[order.length + 1];
    for (int rank = 0; rank < order.length; rank++) {
      offsets[rank + 1] = offsets[rank] + ends[(int) order[rank]] - starts[(int) order[rank]];
    }
    regions.put(VertexNames.WORDS, ElementType.LONG, offsets, offsets.length);
    Region<byte[]> region =
        regions.allocate(VertexNames.TEXT, ElementType.BYTE, offsets[order.length]);
    Mapping<byte[]> mapping = region.map();
    ByteArrayOutputStream pending = new ByteArrayOutputStream();
    for (int rank = 0; rank < order.length; rank++) {
      int slot = (int) order[rank];
      pending.write(texts[slot], starts[slot], ends[slot] - starts[slot]);
      if (pending.size() >= 1 << 16 || rank == order.length - 1) {
        mapping.write(offsets[rank + 1] - pending.size(), pending.toByteArray(), 0, pending.size());
        pending.reset();
      }
    }
    region.seal();
  }
}
