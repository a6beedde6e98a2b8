package io.cruet.client;

import java.nio.file.Path;
import java.util.List;

/**
 * The assignment of a graph's edges to parts by a partitioner. Only Cruet implements this; later
 * releases may add methods.
 */
public interface Placement {
  /** Returns how many edges each part has. An undirected edge counts once. */
  List<Long> edges();

  /**
   * Returns the average number of parts on which a vertex has edges, ignoring isolated vertices.
   */
  double replicationFactor();

  /**
   * Writes the source, the target and the part of each edge to a {@code .csv} or {@code .tsv} file,
   * atomically. Parts are numbered from 0.
   */
  void write(Path file);
}
