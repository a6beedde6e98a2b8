package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The statistics of a placement of a graph's edges. The same graph, strategy and shares always give
 * the same placement.
 *
 * @param edges the number of edges in each part
 * @param replicationFactor the average number of parts on which a vertex has edges, ignoring
 *     isolated vertices
 */
public record VertexCut(List<Long> edges, double replicationFactor) {
  /** Takes an edge, with its offset among the out-edges. */
  public interface EdgeVisitor {
    void visit(long offset, int source, int target);
  }

  /** Takes an edge with its part. */
  public interface Sink {
    void accept(long offset, int source, int target, int part);
  }

  /**
   * Places the edges and passes each to {@code sink}. {@code check} runs for each vertex, and may
   * throw to cancel.
   */
  public static VertexCut of(
      StoredGraph graph,
      PlacementStrategy strategy,
      PartitionShares shares,
      Runnable check,
      Sink sink) {
    EdgePlacer placer = strategy.placerFor(graph, shares, check);
    long[] counts = new long[shares.count()];
    long[] holders = new long[graph.vertexCount()];
    forEachEdge(
        graph,
        check,
        (offset, source, target) -> {
          int part = placer.partOf(source, target);
          counts[part]++;
          holders[source] |= 1L << part;
          holders[target] |= 1L << part;
          sink.accept(offset, source, target, part);
        });
    return new VertexCut(
        LongStream.of(counts).boxed().toList(),
        LongStream.of(holders)
            .filter(parts -> parts != 0)
            .mapToInt(Long::bitCount)
            .average()
            .orElse(1));
  }

  /** Visits each edge once, in the order of the sources. */
  static void forEachEdge(StoredGraph graph, Runnable check, EdgeVisitor visitor) {
    boolean directed = graph.header().directed();
    long offset = 0;
    try (EdgeCursor edges = graph.edges(Direction.OUT).cursor(false)) {
      for (int source = 0; source < graph.vertexCount(); source++) {
        check.run();
        for (edges.moveTo(source); edges.nextRun(); ) {
          for (int i = edges.from(); i < edges.to(); i++, offset++) {
            if (directed || source <= edges.neighbors()[i]) {
              visitor.visit(offset, source, edges.neighbors()[i]);
            }
          }
        }
      }
    }
  }
}
