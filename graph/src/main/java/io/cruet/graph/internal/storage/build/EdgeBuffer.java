package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.Batch;
import org.jspecify.annotations.Nullable;

/** One thread's room for some edges, in the form that {@link EdgeColumns} stores them. */
final class EdgeBuffer<A> {
  final short[] owners;
  final int[] neighbors;

  private final EdgeColumns<A> columns;
  private final @Nullable WeightType<A> type;
  private final @Nullable A weights;
  private final Batch batch = new Batch();

  EdgeBuffer(EdgeColumns<A> columns, int capacity) {
    this.columns = columns;
    this.owners = new short[capacity];
    this.neighbors = new int[capacity];
    this.type = columns.weights == null ? null : columns.weights.type();
    this.weights = type == null ? null : type.element().newArray(capacity);
  }

  boolean weighted() {
    return type != null;
  }

  double weight(int at) {
    return type == null || weights == null ? 1 : type.get(weights, at);
  }

  void setWeight(int at, double weight) {
    if (type != null && weights != null) {
      type.set(weights, at, weight);
    }
  }

  void read(long offset, int count) {
    columns.owners.read(offset - columns.bandStart, owners, 0, count, batch);
    columns.neighbors.read(offset, neighbors, 0, count, batch);
    if (columns.weights != null && weights != null) {
      columns.weights.mapping().read(offset, weights, 0, count, batch);
    }
    batch.await();
  }

  void write(long offset, int at, int count, boolean withOwners) {
    if (withOwners) {
      columns.owners.write(offset - columns.bandStart, owners, at, count, batch);
    }
    columns.neighbors.write(offset, neighbors, at, count, batch);
    if (columns.weights != null && weights != null) {
      columns.weights.mapping().write(offset, weights, at, count, batch);
    }
    batch.await();
  }
}
