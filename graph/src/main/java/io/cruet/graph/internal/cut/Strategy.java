package io.cruet.graph.internal.cut;

import io.cruet.graph.internal.StoredGraph;
import java.util.Arrays;

/**
 * The placements of Song's HAP, which are PowerGraph's and PowerLyra's made aware of capacity; and
 * ranges, to compare them with.
 */
public enum Strategy {
  RANGES,
  RANDOM,
  OBLIVIOUS,
  GRID,
  HYBRID,
  GINGER;

  Placer placerFor(StoredGraph graph, Shares shares, Runnable check) {

    return switch (this) {
      case RANGES -> byTarget(graph, shares, check);
      case RANDOM -> (source, target) -> shares.byHash((long) source << 32 | target);
      case OBLIVIOUS ->
          new Oblivious(graph.vertexCount(), new Loads(shares, graph.header().edges()));
      case GRID -> new Shards(shares, new Loads(shares, graph.header().edges()));
      case HYBRID -> {
        InDegrees in = new InDegrees(graph);
        yield (source, target) -> shares.byHash(in.isHub(target) ? source : target);
      }
      case GINGER ->
          new Ginger(graph, new Loads(shares, graph.header().edges()), new InDegrees(graph), check);
    };
  }

  private static Placer byTarget(StoredGraph graph, Shares shares, Runnable check) {
    long[] below = new long[graph.vertexCount() + 1];
    Cut.forEachEdge(graph, check, (offset, source, target) -> below[target + 1]++);
    Arrays.parallelPrefix(below, Long::sum);
    return (source, target) -> shares.at((double) below[target] / graph.header().edges());
  }
}
