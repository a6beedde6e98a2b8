package io.cruet.worker.internal.compute;

import io.cruet.api.internal.ColumnSource;

/**
 * One thread's calls of its program. A method that takes a group is given its first id, and a bit
 * for each vertex that is meant.
 */
interface VertexLoops {
  void initialize(int groupStart, long vertices);

  void compute(int groupStart, long vertices);

  /**
   * Runs those of the listed vertices that are awake or have a message in the inbox, and returns
   * how many ran. It needs a combiner of numbers.
   */
  int compute(int[] ids, int from, int to, ListedRun run);

  /**
   * Reads the result's columns into rows, of which the group's first id would have the given one.
   */
  void read(int groupStart, long vertices, ColumnSource[] columns, long[][] words, int firstRow);
}
