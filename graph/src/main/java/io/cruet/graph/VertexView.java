package io.cruet.graph;

import org.jspecify.annotations.Nullable;

/**
 * One vertex, for one thread to read. Its edges count from 0, in the order of the ids at their far
 * ends. Only Cruet implements this; later releases may add methods.
 */
public interface VertexView {
  long id();

  String name();

  int outDegree();

  long outNeighbor(int edge);

  /** Returns an out-edge's weight, which is 1 in a graph with no weights. */
  double outWeight(int edge);

  int inDegree();

  /** In a directed graph, the first use of any in-edge builds them all. */
  long inNeighbor(int edge);

  double inWeight(int edge);

  /** Returns a Long, a Double or a String, or null if the vertex has no value. */
  @Nullable Object get(Property property);

  /** Returns a whole number or an id, or {@link Long#MIN_VALUE} if there is none. */
  long getLong(Property property);

  /** Returns any number, or NaN if there is none. */
  double getDouble(Property property);

  /** As {@link #getLong(Property)}, for an out-edge. */
  long getLong(Property property, int edge);

  /** As {@link #getDouble(Property)}, for an out-edge. */
  double getDouble(Property property, int edge);

  /**
   * Reads the values of this vertex, or of its out-edges, from the store, whatever the cache holds.
   */
  void forceRead(Property property);
}
