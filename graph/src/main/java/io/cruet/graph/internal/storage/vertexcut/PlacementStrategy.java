package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.internal.storage.StoredGraph;
import java.util.Arrays;

/**
 * The edge placement strategies of Song's HAP, which adapts those of PowerGraph and PowerLyra to
 * workers of unequal capacity. {@code RANGES} is the baseline to compare them with.
 */
public enum PlacementStrategy {
  RANGES,
  RANDOM,
  OBLIVIOUS,
  GRID,
  HYBRID,
  GINGER;

  EdgePlacer placerFor(StoredGraph graph, PartitionShares shares, Runnable check) {

    return switch (this) {
      case RANGES -> byTarget(graph, shares, check);
      case RANDOM -> (source, target) -> shares.byHash((long) source << 32 | target);
      case OBLIVIOUS ->
          new ObliviousPlacer(
              graph.vertexCount(), new PartitionLoads(shares, graph.header().edges()));
      case GRID -> new GridPlacer(shares, new PartitionLoads(shares, graph.header().edges()));
      case HYBRID -> {
        InDegrees in = new InDegrees(graph);
        yield (source, target) -> shares.byHash(in.isHub(target) ? source : target);
      }
      case GINGER ->
          new GingerPlacer(
              graph,
              new PartitionLoads(shares, graph.header().edges()),
              new InDegrees(graph),
              check);
    };
  }

  private static EdgePlacer byTarget(StoredGraph graph, PartitionShares shares, Runnable check) {
    long[] below = new long[graph.vertexCount() + 1];
    VertexCut.forEachEdge(graph, check, (offset, source, target) -> below[target + 1]++);
    Arrays.parallelPrefix(below, Long::sum);
    return (source, target) -> shares.at((double) below[target] / graph.header().edges());
  }
}
