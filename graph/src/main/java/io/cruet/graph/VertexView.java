package io.cruet.graph;

import org.jspecify.annotations.Nullable;

/**
 * A read-only view of one vertex, for use by one thread. Its edges are numbered from 0, in the
 * order of the neighbours' ids. Only Cruet implements this; later releases may add methods.
 */
public interface VertexView {
  long id();

  String name();

  int outDegree();

  long outNeighbor(int edge);

  /** Returns an out-edge's weight, which is 1 in a graph with no weights. */
  double outWeight(int edge);

  int inDegree();

  /**
   * Returns the source of an in-edge. In a directed graph, the first use of any in-edge builds them
   * all.
   */
  long inNeighbor(int edge);

  double inWeight(int edge);

  /** Returns a Long, a Double or a String, or null if the vertex has no value. */
  @Nullable Object get(Property property);

  /**
   * Returns the vertex's integer or vertex id in a property, or {@link Long#MIN_VALUE} if it has
   * none.
   */
  long getLong(Property property);

  /** Returns the vertex's value in any numeric property, or NaN if it has none. */
  double getDouble(Property property);

  /**
   * Returns an out-edge's integer or vertex id in a property, or {@link Long#MIN_VALUE} if it has
   * none.
   */
  long getLong(Property property, int edge);

  /** Returns an out-edge's value in any numeric property, or NaN if it has none. */
  double getDouble(Property property, int edge);

  /**
   * Re-reads the property's values for this vertex, or for its out-edges, from the store into the
   * cache.
   */
  void forceRead(Property property);
}
