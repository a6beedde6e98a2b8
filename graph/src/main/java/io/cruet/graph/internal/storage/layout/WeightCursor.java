package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockCursor;

/** A cursor over weights, with the means to decode them. */
record WeightCursor<A>(WeightType<A> type, BlockCursor<A> blocks) {
  double get(int indexInBlock) {
    return type.get(blocks.array(), indexInBlock);
  }

  void copy(int from, int count, double[] into) {
    A array = blocks.array();
    for (int i = 0; i < count; i++) {
      into[i] = type.get(array, from + i);
    }
  }

  void gather(int[] indices, int shift, int count, double[] into) {
    A array = blocks.array();
    for (int i = 0; i < count; i++) {
      into[i] = type.get(array, indices[i] + shift);
    }
  }
}
