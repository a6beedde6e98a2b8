package io.cruet.graph.internal.layout;

import io.cruet.graph.internal.cache.BlockCursor;

/** A cursor over weights, with the means to decode them. */
record WeightCursor<A>(WeightType<A> type, BlockCursor<A> blocks) {
  double get(int indexInBlock) {
    return type.get(blocks.array(), indexInBlock);
  }
}
