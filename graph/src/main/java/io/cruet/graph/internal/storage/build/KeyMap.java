package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.storage.keys.VertexKeys;
import org.jspecify.annotations.Nullable;

/** Turns the keys that edges were read with into ids. See {@link VertexKeys}. */
final class KeyMap {
  private final int directSlots;

  /** Null if every key is its own id. */
  private final int @Nullable [] idOfSlot;

  KeyMap(int directSlots, int @Nullable [] idOfSlot) {
    this.directSlots = directSlots;
    this.idOfSlot = idOfSlot;
  }

  void translate(EdgeBatch batch) {
    translate(batch.sources, batch.size);
    translate(batch.targets, batch.size);
  }

  /** Replaces keys with ids, in a loop of its own so that the cache misses overlap. */
  void translate(int[] keys, int count) {
    int[] ids = idOfSlot;
    if (ids != null) {
      for (int i = 0; i < count; i++) {
        keys[i] = ids[VertexKeys.slot(directSlots, keys[i])];
      }
    }
  }
}
