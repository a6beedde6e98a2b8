package io.cruet.graph.internal.storage.mutation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The edges of one changed vertex in one direction, ordered as stored edges are. It is immutable.
 */
public final class EdgeList {
  /** An edge. Its key is its offset in the stored graph, or a later number if a job added it. */
  record Entry(int neighbor, double weight, long key) {}

  static final EdgeList EMPTY = new EdgeList(new ArrayList<>());

  final int[] neighbors;
  private final double[] weights;
  private final long[] keys;

  EdgeList(List<Entry> entries) {
    entries.sort(Comparator.comparingInt(Entry::neighbor).thenComparingDouble(Entry::weight));
    this.neighbors = entries.stream().mapToInt(Entry::neighbor).toArray();
    this.weights = entries.stream().mapToDouble(Entry::weight).toArray();
    this.keys = entries.stream().mapToLong(Entry::key).toArray();
  }

  public int size() {
    return neighbors.length;
  }

  public int neighbor(int edge) {
    return neighbors[edge];
  }

  public double weight(int edge) {
    return weights[edge];
  }

  public long key(int edge) {
    return keys[edge];
  }
}
