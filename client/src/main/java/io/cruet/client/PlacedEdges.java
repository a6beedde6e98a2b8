package io.cruet.client;

import io.cruet.graph.internal.cut.Cut;
import io.cruet.graph.internal.cut.CutWriter;
import io.cruet.graph.internal.cut.Shares;
import io.cruet.graph.internal.cut.Strategy;
import java.nio.file.Path;
import java.util.List;

/**
 * A placement that keeps only its figures. It is always the same, so it is made again to be
 * written.
 */
final class PlacedEdges implements Placement {
  private final LoadedGraph graph;
  private final Strategy strategy;
  private final Shares shares;
  private final Cut figures;

  PlacedEdges(LoadedGraph graph, Job.Partitioner partitioner, List<Double> sizes) {
    this.graph = graph;
    this.strategy = Strategy.valueOf(partitioner.name());
    this.shares = new Shares(sizes);
    this.figures =
        Failures.explaining(
            "the placement",
            () ->
                Cut.of(
                    graph.stored(),
                    strategy,
                    shares,
                    () -> {},
                    (offset, source, target, part) -> {}));
  }

  @Override
  public List<Long> edges() {
    return figures.edges();
  }

  @Override
  public double replicationFactor() {
    return figures.replicationFactor();
  }

  @Override
  public void write(Path file) {
    Failures.explaining(
        "the placement", () -> CutWriter.write(graph.stored(), strategy, shares, file));
  }
}
