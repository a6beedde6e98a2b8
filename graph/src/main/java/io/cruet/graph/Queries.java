package io.cruet.graph;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Queries on a graph, whose cost is proportional to the part that they visit. Vertices are given by
 * name. Properties are read from the store, never from the cache. Only Cruet implements this; later
 * releases may add methods.
 */
public interface Queries {
  /** A path's total weight and its vertices, including both endpoints. */
  record Route(double distance, List<String> vertices) {}

  /** A vertex that a traversal reached, and its parent, which is null for the start vertex. */
  record Visit(String vertex, int depth, @Nullable String parent) {}

  /** Vertices in the order in which they were reached, and whether the limit left others out. */
  record Visits(List<Visit> vertices, boolean truncated) {}

  /** A vertex, with the properties for which it has a value. */
  record Profile(String vertex, int outDegree, int inDegree, Map<String, Object> properties) {}

  /** A vertex and its value in the property by which it was ranked. */
  record Ranked(String vertex, Number value) {}

  /** Finds a shortest path by bidirectional Dijkstra. It rejects a graph with a negative weight. */
  Optional<Route> path(String from, String to, Search search);

  Visits breadthFirst(String from, Search search);

  /**
   * Runs a depth-first search. A vertex's depth is that of the first path found to it, which may
   * not be the shortest.
   */
  Visits depthFirst(String from, Search search);

  /** Returns the other vertices within {@code hops} hops of a vertex, nearest first. */
  Visits neighbors(String of, int hops, Search search);

  Profile vertex(String name);

  /**
   * Returns the vertices with the highest finite values of a property, with ties ordered by name.
   * It scans only that property's column.
   */
  List<Ranked> top(String property, int count, Search search);
}
