package io.cruet.client;

import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.WriteOptions;
import java.nio.file.Path;
import java.util.List;

/**
 * A graph in the store, whose vertices and edges never change. Any number of jobs can run on it.
 * Only Cruet implements this; later releases may add methods.
 */
public interface Graph extends AutoCloseable {
  GraphInfo info();

  /**
   * Returns the graph's size in the store, in bytes. This grows when a job first needs its
   * in-edges.
   */
  long bytes();

  /** Returns the properties as they are now, in the order of their names. */
  List<PropertyInfo> properties();

  /**
   * Opens the graph for interactive access to vertices, properties and queries. The explorer works
   * while jobs run, and keeps the graph from being freed until the explorer is closed.
   */
  default Explorer explore() {
    return explore(CacheOptions.defaults());
  }

  Explorer explore(CacheOptions cache);

  /** Returns human-readable notes on how the graph's file was interpreted. */
  List<String> notes();

  /**
   * Returns warnings about ambiguous or suspicious input, each with its place in the file and the
   * option that resolves it.
   */
  List<String> warnings();

  /**
   * Writes a file atomically, in the format that its extension names. Returns warnings about
   * anything that the format cannot represent.
   */
  default List<String> write(Path file) {
    return write(file, WriteOptions.defaults());
  }

  List<String> write(Path file, WriteOptions options);

  /**
   * Assigns the edges to 1 to 64 parts, whose sizes are in proportion to {@code shares}, and
   * returns the placement with its quality measures.
   */
  Placement place(Job.Partitioner strategy, List<Double> shares);

  /**
   * Frees the graph, unless a cluster keeps it under a name. Results that are still open keep what
   * they need of it.
   */
  @Override
  void close();
}
