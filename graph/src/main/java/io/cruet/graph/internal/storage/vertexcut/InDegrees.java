package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;

/** Tells which vertices are hubs, by their in-degrees. */
final class InDegrees {
  /**
   * PowerLyra's threshold. A vertex with more in-edges than this has them spread over the parts.
   */
  private static final int HUB = 100;

  private final long[] offsets;

  InDegrees(StoredGraph graph) {
    offsets = new long[graph.vertexCount() + 1];
    try (BlockCursor<long[]> cursor = graph.offsets(Direction.IN).cursor()) {
      cursor.copy(0, offsets, 0, offsets.length);
    }
  }

  boolean isHub(int vertex) {
    return offsets[vertex + 1] - offsets[vertex] > HUB;
  }
}
