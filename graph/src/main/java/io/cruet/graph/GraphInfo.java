package io.cruet.graph;

/** The facts about a stored graph. Only Cruet implements this; later releases may add methods. */
public interface GraphInfo {
  long vertices();

  /**
   * Returns the number of edges, including duplicates and self-loops. An undirected edge counts
   * once.
   */
  long edges();

  /** Returns the number of edges from a vertex to itself. */
  long loops();

  boolean directed();

  boolean weighted();

  /** Returns the smallest weight, or 1 if no edge has one. */
  double minWeight();

  /** Returns whether every name is a 64-bit integer. If not, names are ordered as text. */
  boolean numericNames();

  long maxOutDegree();

  long maxInDegree();
}
