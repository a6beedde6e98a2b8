package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.Namespace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Edges, kept in the store by the band of buckets that their own vertex lies in. */
final class EdgeBands implements AutoCloseable {
  static final int MOST = 8;

  private final List<EdgeSpool> spools;
  private final @Nullable WeightType<?> weightType;
  private final PerThread<EdgeBatch[]> batches;

  /** Each band's first vertex, and then numbers that no vertex reaches. */
  private final int[] firsts = new int[MOST];

  EdgeBands(
      Namespace namespace,
      VertexBuckets buckets,
      @Nullable WeightType<?> weightType,
      ThreadPool pool) {
    this.weightType = weightType;
    this.spools =
        IntStream.range(0, buckets.bands())
            .mapToObj(
                band -> new EdgeSpool(namespace, "band." + band, buckets.edgesInBand(band), 0))
            .toList();
    this.batches =
        new PerThread<>(
            pool,
            thread ->
                Stream.generate(EdgeBatch::new).limit(spools.size()).toArray(EdgeBatch[]::new));
    Arrays.setAll(
        firsts,
        band ->
            band < buckets.bands()
                ? buckets.firstVertex(buckets.firstOfBand(band))
                : Integer.MAX_VALUE);
  }

  void add(int thread, int[] vertices, int[] neighbors, double[] weights, int count) {
    EdgeBatch[] own = batches.get(thread);
    for (int i = 0; i < count; i++) {
      int band = bandOf(vertices[i]);
      EdgeBatch batch = own[band];
      int at = batch.size++;
      batch.sources[at] = vertices[i];
      batch.targets[at] = neighbors[i];
      batch.weights[at] = weights[i];
      if (at == EdgeBatch.CAPACITY - 1) {
        spill(band, batch);
      }
    }
  }

  /** A binary search with no branches, since none could be predicted. */
  private int bandOf(int vertex) {
    int band = 4 & (firsts[4] - 1 - vertex) >> 31;
    band += 2 & (firsts[band + 2] - 1 - vertex) >> 31;
    return band + ((firsts[band + 1] - 1 - vertex) >>> 31);
  }

  private void spill(int band, EdgeBatch batch) {
    if (batch.size > 0) {
      spools.get(band).write(batch, weightType);
      batch.size = 0;
    }
  }

  void flush() {
    for (EdgeBatch[] own : batches.all()) {
      for (int band = 0; band < own.length; band++) {
        spill(band, own[band]);
      }
    }
  }

  List<EdgeSpool> all() {
    return spools;
  }

  @Override
  public void close() {
    spools.forEach(EdgeSpool::close);
  }
}
