package io.cruet.graph;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a graph is written, beyond what its file's extension says. Each {@code with} method returns a
 * changed copy.
 */
public final class WriteOptions {
  private static final WriteOptions DEFAULTS = new WriteOptions(false, null);

  private final boolean rawNames;
  private final @Nullable Path vertices;

  private WriteOptions(boolean rawNames, @Nullable Path vertices) {
    this.rawNames = rawNames;
    this.vertices = vertices;
  }

  public static WriteOptions defaults() {
    return DEFAULTS;
  }

  /** In CSV, leaves a name as it is even if a spreadsheet would run it as a formula. */
  public WriteOptions withRawNames(boolean rawNames) {
    return new WriteOptions(rawNames, vertices);
  }

  /** Also writes a table of all vertices, so that those with no edges are not lost. */
  public WriteOptions withVertices(Path file) {
    return new WriteOptions(rawNames, file);
  }

  public boolean rawNames() {
    return rawNames;
  }

  public Optional<Path> vertices() {
    return Optional.ofNullable(vertices);
  }
}
