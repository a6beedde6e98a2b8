package io.cruet.worker.internal;

import static io.cruet.graph.internal.cache.BlockCursor.longAt;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.BlockCursor;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import org.jspecify.annotations.Nullable;

/** One thread's view of vertices' edges in one direction. Degrees alone never build in-edges. */
final class Neighborhood {
  private final StoredGraph graph;
  private final Direction direction;
  private final BlockCursor<long[]> offsets;
  private @Nullable EdgeCursor edges;

  // The vertex last asked about.
  private int vertex = -1;
  private long first;
  private int degree;

  Neighborhood(StoredGraph graph, Direction direction) {
    this.graph = graph;
    this.direction = direction;
    this.offsets = graph.offsets(direction).cursor();
  }

  int degree(int id) {
    if (id != vertex) {
      vertex = id;
      first = longAt(offsets, id);
      degree = (int) (longAt(offsets, id + 1L) - first);
    }
    return degree;
  }

  int neighbor(int id, int edge) {
    return edges().neighborAt(offset(id, edge));
  }

  double weight(int id, int edge) {
    return edges().weightAt(offset(id, edge));
  }

  private long offset(int id, int edge) {
    if (edge < 0 || edge >= degree(id)) {
      throw new IndexOutOfBoundsException(
          "there is no edge " + edge + ": the vertex has " + degree(id) + ", counted from 0");
    }
    return first + edge;
  }

  private EdgeCursor edges() {
    if (edges == null) {
      edges = graph.edges(direction).cursor(true);
    }
    return edges;
  }

  void unpin() {
    offsets.close();
    if (edges != null) {
      edges.close();
    }
  }
}
