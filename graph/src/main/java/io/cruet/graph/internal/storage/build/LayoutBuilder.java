package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.EdgeGrid;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds what follows from a graph's edges. Each method stores its regions in a group that the
 * caller keeps or frees.
 */
public final class LayoutBuilder {
  private final Namespace graph;
  private final @Nullable WeightType<?> weightType;
  private final RegionGroup into;
  private final ThreadPool pool;

  /** Only one client at a time may be building for a graph. */
  public LayoutBuilder(
      Namespace graph, @Nullable WeightType<?> weightType, RegionGroup into, ThreadPool pool) {
    this.graph = graph;
    this.weightType = weightType;
    this.into = into;
    this.pool = pool;
    graph.release(EdgeSorter.SCRATCH_OWNER);
  }

  /** Stores one direction's edges beside their offsets, and uses up the edge array. */
  public void sort(EdgeArray edges, Direction direction, BlockArray<long[]> offsets) {
    edges.sortInto(into, direction.prefix(), direction, () -> copyOf(offsets), pool);
  }

  /** Stores one direction's edges beside their offsets, given the other's. */
  public void transpose(Adjacency opposite, Direction direction, BlockArray<long[]> offsets) {
    long[] totals = copyOf(offsets);
    int vertices = totals.length - 1;
    if (totals[vertices] <= CountingSorter.maxArcs(vertices, pool)) {
      CountingSorter.of(weightType, vertices, pool)
          .transpose(graph, direction.reverse().prefix(), totals, into, direction.prefix());
      return;
    }
    VertexBuckets buckets = VertexBuckets.forAdjacency(totals, 1);
    try (EdgeSorter sorter =
        EdgeSorter.ofAdjacency(graph, into, direction.prefix(), buckets, weightType, pool)) {
      scatterReversed(opposite, sorter);
      sorter.finishBand();
    }
  }

  public void grid(EdgeArray edges, Direction direction, BlockArray<long[]> offsets) {
    grid(direction, offsets, sorter -> edges.scatterInto(sorter, direction, pool));
  }

  /** Stores one direction's grid, given the other's edges. */
  public void grid(Adjacency opposite, Direction direction, BlockArray<long[]> offsets) {
    grid(direction, offsets, sorter -> scatterReversed(opposite, sorter));
  }

  private void grid(Direction direction, BlockArray<long[]> offsets, Consumer<EdgeSorter> scatter) {
    try (EdgeSorter sorter =
        EdgeSorter.ofGrid(
            graph,
            into,
            EdgeGrid.prefixOf(direction),
            VertexBuckets.forGrid(copyOf(offsets), pool.size()),
            weightType,
            pool)) {
      scatter.accept(sorter);
      sorter.finishBand();
    }
  }

  /**
   * Stores SLFE's guidance: for each vertex, the last round in which it would get a message if a
   * wave spread from the vertex of highest out-degree. It is 0 where the wave never comes.
   */
  public void guidance(Adjacency out, String region) {
    int[] lastRound = new int[out.vertexCount()];
    int[] queue = new int[lastRound.length + 1];
    try (EdgeCursor edges = out.cursor(false)) {
      queue[0] =
          IntStream.range(0, lastRound.length)
              .reduce((a, b) -> edges.moveTo(b) > edges.moveTo(a) ? b : a)
              .orElseThrow();
      for (int head = 0, tail = 1, round = 1; head < tail; round++) {
        for (int end = tail; head < end; head++) {
          for (edges.moveTo(queue[head]); edges.nextRun(); ) {
            for (int i = edges.from(); i < edges.to(); i++) {
              int neighbor = edges.neighbors()[i];
              queue[tail] = neighbor;
              tail += lastRound[neighbor] == 0 && neighbor != queue[0] ? 1 : 0;
              lastRound[neighbor] = round;
            }
          }
        }
      }
    }
    into.put(region, ElementType.INT, lastRound, lastRound.length);
  }

  private static long[] copyOf(BlockArray<long[]> offsets) {
    long[] copy = new long[(int) offsets.length()];
    try (BlockCursor<long[]> cursor = offsets.cursor()) {
      cursor.copy(0, copy, 0, copy.length);
    }
    return copy;
  }

  private void scatterReversed(Adjacency adjacency, EdgeSorter sorter) {
    pool.forRanges(
        adjacency.vertexCount(),
        1024,
        (thread, from, to) -> {
          BucketScatter scatter = sorter.scatter(thread);
          try (EdgeCursor edges = adjacency.cursor(true)) {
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
        });
  }
}
