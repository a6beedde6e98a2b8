package io.cruet.graph.internal.io.text;

/**
 * The comments in which Cruet's own files say what their format has no place for. Other tools skip
 * them.
 */
public final class MetadataComments {
  /** Starts an edge list whose layout needs no guessing. {@link #WEIGHTED} or nothing follows. */
  public static final String EDGE_LIST =
      "# Cruet edge list, version 1, separated by tabs: source, target";

  public static final String WEIGHTED = ", weight";

  /** Starts a line of an edge list that names a vertex with no edges, as a {@link JsonString}. */
  public static final String LONE_VERTEX = "# Lone vertex: ";

  /** Comes before a matrix's names. Each is then a comment that holds a {@link JsonString}. */
  public static final String MATRIX_NAMES = "% Cruet names, version 1: one for each row, in order";

  private MetadataComments() {}
}
