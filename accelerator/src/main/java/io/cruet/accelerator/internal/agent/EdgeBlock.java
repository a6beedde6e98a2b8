package io.cruet.accelerator.internal.agent;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Whole groups of vertices, with the edges that they pull over. Devices know it by its identity.
 */
final class EdgeBlock {
  /** In a pull, a vertex costs as much as this many edges. */
  static final int VERTEX_WEIGHT = 8;

  final int first;
  final int end;
  final long edges;

  /** The directions in which the broadcasts were sent. */
  final List<Direction> directions;

  EdgeBlock(StoredGraph graph, List<Direction> directions, int first, int end) {
    this.first = first;
    this.end = end;
    this.directions = directions;
    this.edges =
        directions.stream()
            .mapToLong(direction -> graph.edgesIn(direction.reverse(), first, end))
            .sum();
  }

  int rows() {
    return end - first;
  }

  int groups() {
    return (rows() + 63) >>> 6;
  }

  long weight() {
    return edges + (long) VERTEX_WEIGHT * rows();
  }

  /**
   * Returns the longest that starts at a group and weighs no more than a size, or else that group
   * alone.
   */
  static EdgeBlock from(StoredGraph graph, List<Direction> directions, int first, long size) {
    int left = (graph.vertexCount() - first + 63) >>> 6;
    IntFunction<EdgeBlock> ofGroups =
        groups ->
            new EdgeBlock(
                graph,
                directions,
                first,
                (int) Math.min(graph.vertexCount(), first + 64L * groups));
    int groups = 1;
    for (int step = Integer.highestOneBit(left); step > 0; step /= 2) {
      groups += groups + step <= left && ofGroups.apply(groups + step).weight() <= size ? step : 0;
    }
    return ofGroups.apply(groups);
  }
}
