package io.cruet.graph.internal.build;

import io.cruet.graph.internal.layout.WeightType;
import io.cruet.store.Mapping;
import org.jspecify.annotations.Nullable;

/**
 * Where edges lie in the store while they are sorted.
 *
 * @param owners each edge's own vertex, counted from the first in its bucket, as 16 unsigned bits
 * @param weights null if the graph has none
 */
record EdgeColumns<A>(
    Mapping<short[]> owners, Mapping<int[]> neighbors, @Nullable Weights<A> weights) {
  record Weights<A>(WeightType<A> type, Mapping<A> mapping) {}
}
