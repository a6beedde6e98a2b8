package io.cruet.client.internal.session;

import io.cruet.client.Job;
import io.cruet.client.Placement;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.graph.internal.io.export.VertexCutWriter;
import io.cruet.graph.internal.storage.vertexcut.PartitionShares;
import io.cruet.graph.internal.storage.vertexcut.PlacementStrategy;
import io.cruet.graph.internal.storage.vertexcut.VertexCut;
import java.nio.file.Path;
import java.util.List;

/**
 * A {@link Placement} that keeps only its statistics. Placement is deterministic, so {@link #write}
 * computes it again.
 */
final class EdgePlacement implements Placement {
  private final LoadedGraph graph;
  private final PlacementStrategy strategy;
  private final PartitionShares shares;
  private final VertexCut cut;

  EdgePlacement(LoadedGraph graph, Job.Partitioner partitioner, List<Double> sizes) {
    this.graph = graph;
    this.strategy = PlacementStrategy.valueOf(partitioner.name());
    this.shares = new PartitionShares(sizes);
    this.cut =
        ExceptionTranslator.explaining(
            "the placement",
            () ->
                VertexCut.of(
                    graph.stored(),
                    strategy,
                    shares,
                    () -> {},
                    (offset, source, target, part) -> {}));
  }

  @Override
  public List<Long> edges() {
    return cut.edges();
  }

  @Override
  public double replicationFactor() {
    return cut.replicationFactor();
  }

  @Override
  public void write(Path file) {
    ExceptionTranslator.explaining(
        "the placement", () -> VertexCutWriter.write(graph.stored(), strategy, shares, file));
  }
}
