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

  /** Returns how much of the store it takes. This grows when a job first needs its in-edges. */
  long bytes();

  /** Returns the properties as they are now, in the order of their names. */
  List<PropertyInfo> properties();

  /**
   * Opens online access: handles on vertices, properties and queries. It works while jobs run, and
   * keeps the graph until it is closed.
   */
  default Explorer explore() {
    return explore(CacheOptions.defaults());
  }

  Explorer explore(CacheOptions cache);

  /** Returns how its file was understood, in phrases for people. */
  List<String> notes();

  /** Returns what was doubtful in its file, each with the place and the option that settles it. */
  List<String> warnings();

  /**
   * Writes a file, whole or not at all, in the format that its extension names. Returns warnings of
   * what that cannot hold.
   */
  default List<String> write(Path file) {
    return write(file, WriteOptions.defaults());
  }

  List<String> write(Path file, WriteOptions options);

  /**
   * Places the edges on 1 to 64 parts, whose shares are in proportion to some numbers, and says how
   * well that went.
   */
  Placement place(Job.Partitioner strategy, List<Double> shares);

  /**
   * Frees the graph, unless a cluster keeps it under a name. Results that are still open keep what
   * they need of it.
   */
  @Override
  void close();
}
