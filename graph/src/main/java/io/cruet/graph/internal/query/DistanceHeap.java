package io.cruet.graph.internal.query;

import java.util.Arrays;

/**
 * A binary min-heap of vertex slots, keyed by distance. It has no decrease-key: a slot whose
 * distance falls is added again, and the caller skips the stale entry.
 */
final class DistanceHeap {
  private double[] keys = new double[256];
  private int[] slots = new int[keys.length];
  private int size;

  int size() {
    return size;
  }

  /** Returns the least distance, or infinity if it is empty. */
  double nearest() {
    return size == 0 ? Double.POSITIVE_INFINITY : keys[0];
  }

  void add(double key, int slot) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      slots = Arrays.copyOf(slots, 2 * size);
    }
    rise(size++, key, slot);
  }

  /**
   * Removes the nearest slot. The hole sinks to a leaf first, because the last entry seldom belongs
   * much higher.
   */
  int remove() {
    int first = slots[0];
    int hole = 0;
    size--;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      child += keys[child + 1] < keys[child] ? 1 : 0;
      keys[hole] = keys[child];
      slots[hole] = slots[child];
      hole = child;
    }
    rise(hole, keys[size], slots[size]);
    return first;
  }

  private void rise(int from, double key, int slot) {
    int at = from;
    for (int parent = (at - 1) >> 1; at > 0 && key < keys[parent]; parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      slots[at] = slots[parent];
      at = parent;
    }
    keys[at] = key;
    slots[at] = slot;
  }
}
