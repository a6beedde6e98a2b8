package io.cruet.worker.internal.state;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import java.util.Arrays;
import java.util.List;

/** A worker's copy of every vertex's shared fields, as of the last barrier. */
public final class SharedFields {
  private final List<FieldSlot> slots;
  private final long[][] words;

  public SharedFields(List<FieldSlot> slots, PropertyInputs inputs, int vertices) {
    this.slots = slots;
    this.words =
        slots.stream()
            .map(
                slot ->
                    inputs.fill(
                        slot,
                        0,
                        new long[slot.isShared() && slot.binding().from() != null ? vertices : 0]))
            .toArray(long[][]::new);
  }

  /** Returns the word that stands for a vertex's field in a bulletin. The value follows it. */
  public static long key(FieldSlot field, int vertex) {
    return (long) field.index() << 32 | vertex;
  }

  public static int fieldOf(long key) {
    return (int) (key >>> 32);
  }

  public long get(FieldSlot field, int id) {
    long[] column = words[field.index()];
    return id < column.length ? column[id] : field.initial();
  }

  public boolean exist() {
    return slots.stream().anyMatch(FieldSlot::isShared);
  }

  public void apply(long[] bulletin, int idLimit) {
    for (int i = 0; i < bulletin.length; i += 2) {
      set(fieldOf(bulletin[i]), (int) bulletin[i], bulletin[i + 1], idLimit);
    }
  }

  public void set(int field, int id, long word, int idLimit) {
    int length = words[field].length;
    if (length < idLimit) {
      words[field] =
          Arrays.copyOf(
              words[field], (int) Math.min(GraphHeader.MAX_VERTICES, idLimit + length / 4L));
      Arrays.fill(words[field], length, words[field].length, slots.get(field).initial());
    }
    words[field][id] = word;
  }
}
