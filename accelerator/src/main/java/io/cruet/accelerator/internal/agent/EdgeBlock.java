package io.cruet.accelerator.internal.agent;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The unit of work on a device: a range of vertices, with the edges over which they pull messages.
 * The range consists of <em>groups</em> of 64 consecutive ids. Device caches compare blocks by
 * object identity.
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

  /** Returns the estimated cost of running this block, in units of one edge. */
  long weight() {
    return edges + (long) VERTEX_WEIGHT * rows();
  }

  /**
   * Returns the longest block that starts at {@code first} and weighs at most {@code size}. It
   * always has at least one group.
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
