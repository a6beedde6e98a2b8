package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.build.EdgeSpool.HeapBatch;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.Namespace;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A graph's edges in the order in which they were read. It has cost no building, and allows nothing
 * but a pass over all of them. One thread at a time may use it.
 */
public final class EdgeArray implements AutoCloseable {
  /** Takes some edges, each seen from one of its ends. The arrays are good only during the call. */
  public interface Visitor {
    void visit(int thread, int[] vertices, int[] neighbors, double[] weights, int count);
  }

  /** Fewer edges than this are not worth a band of their own. */
  private static final int MIN_BAND = 1 << 20;

  private final Namespace namespace;
  private final EdgeSpool spool;
  private final KeyMap ids;
  private final boolean directed;
  private final @Nullable WeightType<?> weightType;

  /** The degrees, if the edges are to be sorted on the heap. */
  private @Nullable DegreeOffsets heapDegrees;

  EdgeArray(
      Namespace namespace,
      EdgeSpool spool,
      KeyMap ids,
      boolean directed,
      @Nullable WeightType<?> weightType,
      @Nullable DegreeOffsets heapDegrees) {
    this.namespace = namespace;
    this.spool = spool;
    this.ids = ids;
    this.directed = directed;
    this.weightType = weightType;
    this.heapDegrees = heapDegrees;
  }

  /**
   * Visits every edge from its source, or for {@link Direction#IN} from its target. An undirected
   * edge is visited from both.
   */
  public void sweep(ThreadPool pool, Direction direction, boolean withWeights, Visitor visitor) {
    spool.forEachBatch(
        pool, withWeights, (thread, batch) -> visit(thread, batch, direction, visitor));
  }

  private void visit(int thread, EdgeBatch batch, Direction direction, Visitor visitor) {
    ids.translate(batch);
    int[] near = direction == Direction.OUT ? batch.sources : batch.targets;
    int[] far = direction == Direction.OUT ? batch.targets : batch.sources;
    visitor.visit(thread, near, far, batch.weights, batch.size);
    if (batch.twoWay || !directed) {
      batch.dropLoops();
      visitor.visit(thread, far, near, batch.weights, batch.size);
    }
  }

  /** Makes a grid of the edges, and keeps them as they are too. */
  void scatterInto(EdgeSorter sorter, Direction direction, ThreadPool pool) {
    sweep(pool, direction, true, sorter::add);
  }

  /** Stores one direction as adjacency arrays, and is used up by that. */
  void sortInto(
      RegionGroup into,
      String prefix,
      Direction direction,
      Supplier<long[]> offsets,
      ThreadPool pool) {
    DegreeOffsets degrees = heapDegrees;
    heapDegrees = null;
    if (degrees == null) {
      sortInBands(into, prefix, direction, offsets.get(), pool);
      return;
    }
    List<HeapBatch> batches = spool.takeHeapBatches();
    pool.forEach(
        batches.size(),
        (thread, index) -> {
          HeapBatch batch = batches.get(index);
          ids.translate(batch.sources, batch.sources.length);
          ids.translate(batch.targets, batch.targets.length);
          batches.set(index, batch.seenFrom(direction, directed));
        });
    CountingSorter.of(weightType, degrees.vertexCount(), pool)
        .sort(
            batches,
            degrees.offsets(direction),
            degrees.offsets(direction.reverse()),
            into,
            prefix);
  }

  /**
   * Divides the edges into a few <em>bands</em> of vertices, and sorts those in turn. Each stage
   * fills the memory that the one before gives up, so the edges are never held twice.
   */
  private void sortInBands(
      RegionGroup into, String prefix, Direction direction, long[] offsets, ThreadPool pool) {
    int count = (int) Math.max(1, Math.min(EdgeBands.MOST, offsets[offsets.length - 1] / MIN_BAND));
    VertexBuckets buckets = VertexBuckets.forAdjacency(offsets, count);
    try (EdgeBands bands = new EdgeBands(namespace, buckets, weightType, pool)) {
      spool.drain(pool, (thread, batch) -> visit(thread, batch, direction, bands::add));
      bands.flush();
      try (EdgeSorter sorter =
          EdgeSorter.ofAdjacency(namespace, into, prefix, buckets, weightType, pool)) {
        for (EdgeSpool band : bands.all()) {
          band.drain(
              pool,
              (thread, batch) ->
                  sorter.add(thread, batch.sources, batch.targets, batch.weights, batch.size));
          sorter.finishBand();
        }
      }
    }
  }

  @Override
  public void close() {
    spool.close();
  }
}
