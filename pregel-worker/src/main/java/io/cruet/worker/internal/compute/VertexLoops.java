package io.cruet.worker.internal.compute;

import io.cruet.api.internal.ColumnSource;

/**
 * One thread's calls of its program, for some vertices of a group at a time. Each takes the group's
 * first id and a bit for each vertex.
 */
interface VertexLoops {
  void initialize(int groupStart, long vertices);

  void compute(int groupStart, long vertices);

  /**
   * Reads the result's columns into rows, of which the group's first id would have the given one.
   */
  void read(int groupStart, long vertices, ColumnSource[] columns, long[][] words, int firstRow);
}
