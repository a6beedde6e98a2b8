package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.Mapping;
import org.jspecify.annotations.Nullable;

/** Where edges lie in the store while they are sorted. */
final class EdgeColumns<A> {
  record Weights<A>(WeightType<A> type, Mapping<A> mapping) {}

  /**
   * For each edge of the current band: its own vertex, counted from the first in its bucket, as 16
   * unsigned bits.
   */
  final Mapping<short[]> owners;

  final Mapping<int[]> neighbors;

  /** Null if the graph has none. */
  final @Nullable Weights<A> weights;

  /** The offset of the current band's first edge. It changes only while no thread is at work. */
  long bandStart;

  EdgeColumns(Mapping<short[]> owners, Mapping<int[]> neighbors, @Nullable Weights<A> weights) {
    this.owners = owners;
    this.neighbors = neighbors;
    this.weights = weights;
  }
}
