package io.cruet.graph;

/**
 * A named column of a graph.
 *
 * @param onEdges whether it has a value for each out-edge, and not for each vertex. An undirected
 *     edge has one at each end.
 */
public record PropertyInfo(String name, PropertyType type, boolean onEdges) {
  public static PropertyInfo ofVertices(String name, PropertyType type) {
    return new PropertyInfo(name, type, false);
  }

  public static PropertyInfo ofEdges(String name, PropertyType type) {
    return new PropertyInfo(name, type, true);
  }
}
