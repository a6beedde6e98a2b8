package io.cruet.graph;

/**
 * The name and type of a property, which is a named column of values on a graph.
 *
 * @param onEdges whether it has a value for each out-edge instead of each vertex. An undirected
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
