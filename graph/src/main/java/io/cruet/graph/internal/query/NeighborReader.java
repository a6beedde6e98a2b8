package io.cruet.graph.internal.query;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import org.jspecify.annotations.Nullable;

/**
 * One thread's random access to edges in one direction. Asking for degrees alone never builds
 * in-edges.
 */
public final class NeighborReader implements AutoCloseable {
  private final StoredGraph graph;
  private final Direction direction;
  private final BlockCursor<long[]> offsets;
  private @Nullable EdgeCursor edges;

  public NeighborReader(StoredGraph graph, Direction direction) {
    this.graph = graph;
    this.direction = direction;
    this.offsets = graph.offsets(direction).cursor();
  }

  /** Returns the offset of a vertex's first edge. */
  public long start(int vertex) {
    return BlockCursor.longAt(offsets, vertex);
  }

  public int degree(int vertex) {
    long start = start(vertex);
    return (int) (start(vertex + 1) - start);
  }

  public int neighborAt(long offset) {
    return edges().neighborAt(offset);
  }

  public double weightAt(long offset) {
    return edges().weightAt(offset);
  }

  private EdgeCursor edges() {
    if (edges == null) {
      edges = graph.edges(direction).cursor(true);
    }
    return edges;
  }

  @Override
  public void close() {
    offsets.close();
    if (edges != null) {
      edges.close();
    }
  }
}
