package io.cruet.graph.internal.build;

import io.cruet.graph.internal.cache.BlockArray;
import io.cruet.graph.internal.cache.BlockCursor;
import io.cruet.graph.internal.layout.Adjacency;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;

/** Builds a graph's in-edges from its out-edges. */
public final class Transposer {
  /** The owner of the in-edges. */
  public static final String OWNER = "in-edges";

  /** An empty region that is made last, as a builder may die half way. */
  private static final String BUILT = "in.built";

  private Transposer() {}

  public static boolean isBuilt(Namespace graph) {
    return graph.regions().contains(BUILT);
  }

  /**
   * Stores the in-edges beside their offsets, which exist already; or, if it fails, nothing. Only
   * one client at a time may.
   */
  public static void build(
      Namespace graph, Adjacency out, BlockArray<long[]> inOffsets, Team team) {
    graph.release(OWNER);
    graph.release(EdgeSorter.SCRATCH_OWNER);
    long[] offsets = new long[(int) inOffsets.length()];
    try (BlockCursor<long[]> cursor = inOffsets.cursor()) {
      cursor.copy(0, offsets, 0, offsets.length);
    }
    try (RegionGroup regions = new RegionGroup(graph, OWNER);
        EdgeSorter sorter =
            new EdgeSorter(
                graph, regions, Direction.IN.prefix(), offsets, out.weightType(), team)) {
      team.forRanges(
          out.vertexCount(),
          1024,
          (thread, from, to) -> scatterReversed(out, from, to, sorter.scatter(thread)));
      sorter.finish();
      regions.allocate(BUILT, ElementType.BYTE, 0);
      regions.keep();
    }
  }

  private static void scatterReversed(Adjacency out, int from, int to, Scatter scatter) {
    try (EdgeCursor edges = out.cursor(true)) {
      for (int vertex = from; vertex < to; vertex++) {
        edges.moveTo(vertex);
        while (edges.nextRun()) {
          int[] neighbors = edges.neighbors();
          for (int i = edges.from(); i < edges.to(); i++) {
            scatter.add(neighbors[i], vertex, edges.weight(i));
          }
        }
      }
    }
  }
}
