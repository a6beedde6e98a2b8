package io.cruet.graph.internal.build;

import io.cruet.graph.internal.layout.Adjacency;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.layout.WeightType;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts edges into adjacency arrays, given the degrees. The first radix pass scatters them into
 * buckets of neighbouring vertices, each already at its final place in the store. Then each bucket,
 * which fits in a core's cache, is sorted and written back over itself.
 */
final class EdgeSorter implements AutoCloseable {
  static final String SCRATCH_OWNER = "sort";

  private final RegionGroup scratch;
  private final Team team;
  private final Buckets buckets;
  private final List<Region<?>> results = new ArrayList<>();
  private final EdgeColumns<?> columns;
  private final PerThread<Scatter> scatters;

  /**
   * Allocates the neighbours and weights in {@code into}, under names that start with the prefix.
   */
  EdgeSorter(
      Namespace namespace,
      RegionGroup into,
      String prefix,
      long[] offsets,
      @Nullable WeightType<?> weightType,
      Team team) {
    long arcs = offsets[offsets.length - 1];
    this.team = team;
    this.buckets = new Buckets(offsets);
    this.scratch = new RegionGroup(namespace, SCRATCH_OWNER);
    Region<int[]> neighbors = into.allocate(prefix + Adjacency.NEIGHBORS, ElementType.INT, arcs);
    results.add(neighbors);
    EdgeColumns.Weights<?> weights =
        weightType == null ? null : allocateWeights(into, prefix, weightType, arcs);
    Region<short[]> owners = scratch.allocate(prefix + ".owners", ElementType.SHORT, arcs);
    this.columns = new EdgeColumns<>(owners.map(), neighbors.map(), weights);
    this.scatters = new PerThread<>(team, thread -> new Scatter(buckets, columns));
  }

  private <A> EdgeColumns.Weights<A> allocateWeights(
      RegionGroup into, String prefix, WeightType<A> type, long arcs) {
    Region<A> region = into.allocate(prefix + Adjacency.WEIGHTS, type.element(), arcs);
    results.add(region);
    return new EdgeColumns.Weights<>(type, region.map());
  }

  Scatter scatter(int thread) {
    return scatters.get(thread);
  }

  /** Sorts and seals the arrays, once every edge has been scattered. */
  void finish() {
    scatters.all().forEach(Scatter::flush);
    PerThread<BucketSorter> sorters =
        new PerThread<>(team, thread -> new BucketSorter(buckets, columns));
    team.forEach(buckets.count(), (thread, bucket) -> sorters.get(thread).sort(bucket));
    results.forEach(Region::seal);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
