package io.cruet.client;

import java.nio.file.Path;
import java.util.List;

/**
 * What came of placing a graph's edges on parts. Only Cruet implements this; later releases may add
 * methods.
 */
public interface Placement {
  /** Returns how many edges each part has. An undirected edge counts once. */
  List<Long> edges();

  /** Returns on how many parts a vertex that has edges lies, on average. */
  double replicationFactor();

  /**
   * Writes the source, the target and the part of each edge as {@code .csv} or {@code .tsv}, whole
   * or not at all. Parts count from 0.
   */
  void write(Path file);
}
