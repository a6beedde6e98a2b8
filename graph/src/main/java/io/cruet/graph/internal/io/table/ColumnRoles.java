package io.cruet.graph.internal.io.table;

/**
 * Which columns, counted from 0, mean what.
 *
 * @param weight {@link #NONE} if edges have no weights
 * @param kind Gephi's column that says Directed or Undirected, or {@link #NONE}
 * @param attributes whether the weight, if any, is in a NetworkX dictionary from column 2 on
 */
record ColumnRoles(int source, int target, int weight, int kind, boolean attributes) {
  static final int NONE = -1;

  ColumnRoles(int source, int target, int weight) {
    this(source, target, weight, NONE, false);
  }

  /** Returns whether rows are just a source, a target and perhaps a weight, in that order. */
  boolean isPlain() {
    return source == 0
        && target == 1
        && (weight == NONE || weight == 2)
        && kind == NONE
        && !attributes;
  }
}
