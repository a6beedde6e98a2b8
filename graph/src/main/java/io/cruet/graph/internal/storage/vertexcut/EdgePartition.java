package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The edges of one part of a vertex cut, on the heap. A part touches few vertices, so its index is
 * doubly compressed: it lists only the sources that have edges here, and where their edges start.
 * This class is thread-safe.
 */
public final class EdgePartition {
  /**
   * The region with one byte for each out-edge: its part plus one, or 0 for the reverse copy of an
   * undirected edge.
   */
  private static final String REGION = "placement";

  private static final String DONE = REGION + ".done";
  private static final int BUFFER = 1 << 16;

  private final IntArrayList sources = new IntArrayList();
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();

  /** Picks a part's edges out of a graph, by the placement that a job has stored. */
  public EdgePartition(
      StoredGraph graph, Namespace job, int part, boolean withWeights, Runnable check) {
    try (BlockArray<byte[]> placement =
            new BlockArray<>(job.open(REGION, ElementType.BYTE), graph.cache());
        BlockCursor<byte[]> parts = placement.cursor();
        EdgeCursor edges = graph.edges(Direction.OUT).cursor(withWeights)) {
      long offset = 0;
      for (int source = 0; source < graph.vertexCount(); source++) {
        check.run();
        int start = targets.size();
        for (edges.moveTo(source); edges.nextRun(); ) {
          for (int i = edges.from(); i < edges.to(); i++) {
            int at = parts.seek(offset++);
            if (parts.array()[at] == part + 1) {
              targets.add(edges.neighbors()[i]);
              if (withWeights) {
                weights.add(edges.weight(i));
              }
            }
          }
        }
        if (targets.size() > start) {
          sources.add(source);
          starts.add(start);
        }
      }
      starts.add(targets.size());
    }
  }

  /**
   * Computes a job's edge placement and stores it, unless it is already stored. {@code owner} must
   * own no other regions.
   */
  public static void store(
      StoredGraph graph,
      PlacementStrategy strategy,
      PartitionShares shares,
      Namespace job,
      String owner,
      Runnable check) {
    if (job.regions().contains(DONE)) {
      return;
    }
    job.release(owner);
    try (RegionGroup regions = new RegionGroup(job, owner)) {
      Region<byte[]> region = regions.allocate(REGION, ElementType.BYTE, graph.header().arcs());
      byte[] buffer = new byte[BUFFER];
      long[] start = {0};
      Runnable flush =
          () -> {
            region
                .map()
                .write(start[0], buffer, 0, (int) Math.min(BUFFER, region.length() - start[0]));
            Arrays.fill(buffer, (byte) 0);
          };
      VertexCut.of(
          graph,
          strategy,
          shares,
          check,
          (offset, source, target, part) -> {
            if (offset >= start[0] + BUFFER) {
              flush.run();
              start[0] = offset;
            }
            buffer[(int) (offset - start[0])] = (byte) (part + 1);
          });
      flush.run();
      region.seal();
      regions.allocate(DONE, ElementType.BYTE, 0);
      regions.keep();
    }
  }

  public int sourceCount() {
    return sources.size();
  }

  public int source(int index) {
    return sources.getInt(index);
  }

  /**
   * Returns the first edge of the source at {@code index}. Its edges end at {@code start(index +
   * 1)}.
   */
  public int start(int index) {
    return starts.getInt(index);
  }

  public int target(int edge) {
    return targets.getInt(edge);
  }

  public double weight(int edge) {
    return weights.isEmpty() ? 1 : weights.getDouble(edge);
  }
}
