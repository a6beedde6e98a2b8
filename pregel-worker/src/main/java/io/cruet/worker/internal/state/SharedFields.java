package io.cruet.worker.internal.state;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;

/** A worker's copy of every vertex's shared fields, as of the last barrier. */
public final class SharedFields {
  private final List<FieldSlot> slots;
  private final long[][] words;
  private final LongArrayList deferred = new LongArrayList();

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

  /**
   * Returns the word that stands for a vertex's field in a list of updates. The value follows it.
   */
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

  /** Takes the first {@code length} words of pairs of a key and a value. */
  public void apply(long[] updates, int length, int idLimit) {
    for (int i = 0; i < length; i += 2) {
      set(fieldOf(updates[i]), (int) updates[i], updates[i + 1], idLimit);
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

  /**
   * Keeps new values that never left this worker until {@link #applyDeferred}, so that no vertex
   * sees them before the barrier.
   */
  public void defer(LongArrayList updates) {
    deferred.addAll(updates);
    updates.clear();
  }

  public void applyDeferred(int idLimit) {
    apply(deferred.elements(), deferred.size(), idLimit);
    deferred.clear();
  }
}
