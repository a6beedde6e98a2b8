package io.cruet.graph;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Questions about a graph, whose cost follows what they visit. Vertices go by name. Properties are
 * read from the store, never from the cache. Only Cruet implements this; later releases may add
 * methods.
 */
public interface Queries {
  /** A path, with both its ends. */
  record Route(double distance, List<String> vertices) {}

  /**
   * A vertex that a traversal reached, with the one that it came from, which is null at the start.
   */
  record Visit(String vertex, int depth, @Nullable String parent) {}

  /** Vertices in the order in which they were reached, and whether the limit left others out. */
  record Visits(List<Visit> vertices, boolean truncated) {}

  /** A vertex, with the properties for which it has a value. */
  record Profile(String vertex, int outDegree, int inDegree, Map<String, Object> properties) {}

  /** A vertex and its number. */
  record Ranked(String vertex, Number value) {}

  /**
   * Finds a shortest path by Dijkstra's method, from both ends. It refuses a graph with a negative
   * weight.
   */
  Optional<Route> path(String from, String to, Search search);

  Visits breadthFirst(String from, Search search);

  /**
   * Visits each vertex once, so a depth is that of the first way found to it, which may not be the
   * shortest.
   */
  Visits depthFirst(String from, Search search);

  /** Returns the other vertices within some hops, the nearest first. */
  Visits neighbors(String of, int hops, Search search);

  Profile vertex(String name);

  /**
   * Returns the vertices with the highest finite numbers in a property; ties go by name. It reads
   * that one column.
   */
  List<Ranked> top(String property, int count, Search search);
}
