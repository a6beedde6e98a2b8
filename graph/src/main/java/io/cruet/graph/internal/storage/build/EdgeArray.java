package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.store.Namespace;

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
  private final int directSlots;
  private final int[] idOfSlot;
  private final boolean directed;

  EdgeArray(
      Namespace namespace, EdgeSpool spool, int directSlots, int[] idOfSlot, boolean directed) {
    this.namespace = namespace;
    this.spool = spool;
    this.directSlots = directSlots;
    this.idOfSlot = idOfSlot;
    this.directed = directed;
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
    batch.translate(directSlots, idOfSlot);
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

  /**
   * Stores one direction as adjacency arrays, and is used up by that. The edges are first dealt
   * into a few <em>bands</em> of vertices, which are sorted in turn. Each stage fills the memory
   * that the one before gives up, so the edges are never held twice.
   */
  void sortInto(
      RegionGroup into, String prefix, Direction direction, long[] offsets, ThreadPool pool) {
    int count = (int) Math.max(1, Math.min(EdgeBands.MOST, offsets[offsets.length - 1] / MIN_BAND));
    VertexBuckets buckets = VertexBuckets.forAdjacency(offsets, count);
    try (EdgeBands bands = new EdgeBands(namespace, buckets, spool.weightType() != null, pool)) {
      spool.drain(pool, (thread, batch) -> visit(thread, batch, direction, bands::add));
      bands.flush();
      try (EdgeSorter sorter =
          EdgeSorter.ofAdjacency(namespace, into, prefix, buckets, spool.weightType(), pool)) {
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
