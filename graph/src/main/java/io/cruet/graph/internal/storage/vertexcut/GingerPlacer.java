package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import java.util.Arrays;

/**
 * PowerLyra's Ginger placement: the hybrid cut with Fennel's heuristic. Each vertex has a home
 * part. An edge goes to the home of its target or, if the target is a hub, of its source. A
 * vertex's home is the part that is home to most of its in-neighbours, with a penalty for parts
 * that are full.
 */
final class GingerPlacer implements EdgePlacer {
  private final InDegrees in;
  private final byte[] homes;

  GingerPlacer(StoredGraph graph, PartitionLoads loads, InDegrees in, Runnable check) {
    this.in = in;
    this.homes = new byte[graph.vertexCount()];
    int[] brings = new int[homes.length];
    VertexCut.forEachEdge(
        graph, check, (offset, source, target) -> brings[anchorOf(source, target)]++);
    int[] neighbors = new int[loads.count()];
    try (EdgeCursor edges = graph.edges(Direction.IN).cursor(false)) {
      for (int vertex = 0; vertex < homes.length; vertex++) {
        check.run();
        Arrays.fill(neighbors, 0);
        for (edges.moveTo(vertex); edges.nextRun(); ) {
          for (int i = edges.from(); i < edges.to() && edges.neighbors()[i] < vertex; i++) {
            neighbors[homes[edges.neighbors()[i]]]++;
          }
        }
        homes[vertex] = (byte) loads.add(best(neighbors, loads), brings[vertex]);
      }
    }
  }

  private static int best(int[] neighbors, PartitionLoads loads) {
    int best = loads.roomiest(loads.all());
    for (int part = 0; part < neighbors.length; part++) {
      if (loads.room(part) > 0
          && neighbors[part] + loads.room(part) > neighbors[best] + loads.room(best)) {
        best = part;
      }
    }
    return best;
  }

  private int anchorOf(int source, int target) {
    return in.isHub(target) ? source : target;
  }

  @Override
  public int partOf(int source, int target) {
    return homes[anchorOf(source, target)];
  }
}
