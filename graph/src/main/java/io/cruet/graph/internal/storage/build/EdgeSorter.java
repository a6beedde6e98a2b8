package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.EdgeGrid;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts edges into adjacency arrays or a grid, given the degrees. The first radix pass scatters a
 * band's edges into buckets of neighbouring vertices, each already at its final place in the store.
 * Then each bucket is sorted and written back over itself.
 */
final class EdgeSorter implements AutoCloseable {
  static final String SCRATCH_OWNER = "sort";

  private final RegionGroup scratch;
  private final ThreadPool pool;
  private final VertexBuckets buckets;
  private final boolean grid;
  private final List<Region<?>> results = new ArrayList<>();
  private final EdgeColumns<?> columns;
  private final PerThread<BucketScatter> scatters;
  private final PerThread<BucketSorter> sorters;
  private int band;

  private EdgeSorter(
      Namespace namespace,
      RegionGroup into,
      String prefix,
      VertexBuckets buckets,
      @Nullable WeightType<?> weightType,
      ThreadPool pool,
      boolean grid) {
    long arcs = buckets.startOfBand(buckets.bands());
    this.pool = pool;
    this.buckets = buckets;
    this.grid = grid;
    this.scratch = new RegionGroup(namespace, SCRATCH_OWNER);
    Region<int[]> neighbors = into.allocate(prefix + Adjacency.NEIGHBORS, ElementType.INT, arcs);
    results.add(neighbors);
    EdgeColumns.Weights<?> weights =
        weightType == null ? null : allocateWeights(into, prefix, weightType, arcs);
    Region<short[]> owners =
        (grid ? into : scratch)
            .allocate(
                prefix + EdgeGrid.OWNERS,
                ElementType.SHORT,
                IntStream.range(0, buckets.bands())
                    .mapToLong(buckets::edgesInBand)
                    .max()
                    .orElse(0));
    results.add(owners);
    this.columns = new EdgeColumns<>(owners.map(), neighbors.map(), weights);
    this.scatters = new PerThread<>(pool, thread -> new BucketScatter(buckets, columns, band));
    this.sorters = new PerThread<>(pool, thread -> new BucketSorter(buckets, columns));
  }

  /**
   * Allocates the neighbours and weights in {@code into}, under names that start with the prefix.
   */
  static EdgeSorter ofAdjacency(
      Namespace namespace,
      RegionGroup into,
      String prefix,
      VertexBuckets buckets,
      @Nullable WeightType<?> weightType,
      ThreadPool pool) {
    return new EdgeSorter(namespace, into, prefix, buckets, weightType, pool, false);
  }

  /** The same for a {@link EdgeGrid}, whose columns are the buckets. */
  static EdgeSorter ofGrid(
      Namespace namespace,
      RegionGroup into,
      String prefix,
      VertexBuckets buckets,
      @Nullable WeightType<?> weightType,
      ThreadPool pool) {
    int[] firsts = IntStream.rangeClosed(0, buckets.count()).map(buckets::firstVertex).toArray();
    into.put(prefix + EdgeGrid.COLUMNS, ElementType.INT, firsts, firsts.length);
    return new EdgeSorter(namespace, into, prefix, buckets, weightType, pool, true);
  }

  private <A> EdgeColumns.Weights<A> allocateWeights(
      RegionGroup into, String prefix, WeightType<A> type, long arcs) {
    Region<A> region = into.allocate(prefix + Adjacency.WEIGHTS, type.element(), arcs);
    results.add(region);
    return new EdgeColumns.Weights<>(type, region.map());
  }

  BucketScatter scatter(int thread) {
    return scatters.get(thread);
  }

  /** Takes edges of the current band. */
  void add(int thread, int[] vertices, int[] neighbors, double[] weights, int count) {
    scatters.get(thread).add(vertices, neighbors, weights, count);
  }

  /**
   * Sorts the current band, once all its edges have been scattered. After the last it seals the
   * arrays.
   */
  void finishBand() {
    if (band < buckets.bands()) {
      int first = buckets.firstOfBand(band);
      scatters.all().forEach(BucketScatter::finishBand);
      pool.forEach(
          buckets.firstOfBand(band + 1) - first,
          (thread, i) -> sorters.get(thread).sort(first + i, grid));
      columns.bandStart = buckets.startOfBand(++band);
    }
    if (band == buckets.bands()) {
      results.forEach(Region::seal);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
