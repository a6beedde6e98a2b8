package io.cruet.accelerator.internal.agent;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.ArrayList;
import java.util.List;

/**
 * A graph divided into blocks of about equal weight. The division ignores partitions, so a block
 * stays cached on its device when a partition boundary moves.
 */
record EdgeBlocks(long size, List<EdgeBlock> all) {
  static EdgeBlocks of(StoredGraph graph, List<Direction> directions, long size) {
    List<EdgeBlock> all = new ArrayList<>();
    for (int first = 0; first < graph.vertexCount(); first = all.get(all.size() - 1).end) {
      all.add(EdgeBlock.from(graph, directions, first, size));
    }
    return new EdgeBlocks(size, List.copyOf(all));
  }

  List<EdgeBlock> overlapping(VertexSpan span) {
    return all.stream()
        .filter(block -> block.first < span.end() && block.end > span.start())
        .toList();
  }
}
