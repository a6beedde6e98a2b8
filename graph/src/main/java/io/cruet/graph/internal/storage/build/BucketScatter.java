package io.cruet.graph.internal.storage.build;

import java.util.stream.IntStream;

/**
 * One thread's part in the first radix pass: it buffers a band's edges by bucket, and writes them
 * in runs.
 */
final class BucketScatter {
  /** Not a power of two, so that the buffers' ends do not compete for the same cache sets. */
  private static final int RUN = 488;

  private static final int STAGED = 1024;

  private final VertexBuckets buckets;
  private final EdgeBuffer<?> buffer;
  private final int[] sizes;
  private final int[] places = new int[EdgeBatch.CAPACITY];
  private int band;
  private int firstBucket;

  // Single edges wait here so that their vertices can be looked up together, with the misses
  // overlapping.
  private final int[] stagedVertices = new int[STAGED];
  private final int[] stagedNeighbors = new int[STAGED];
  private final double[] stagedWeights = new double[STAGED];
  private int staged;

  BucketScatter(VertexBuckets buckets, EdgeColumns<?> columns, int band) {
    int most =
        IntStream.range(0, buckets.bands())
            .map(i -> buckets.firstOfBand(i + 1) - buckets.firstOfBand(i))
            .max()
            .orElse(0);
    this.buckets = buckets;
    this.buffer = new EdgeBuffer<>(columns, most * RUN);
    this.sizes = new int[most];
    this.band = band;
    this.firstBucket = buckets.firstOfBand(band);
  }

  void add(int vertex, int neighbor, double weight) {
    stagedVertices[staged] = vertex;
    stagedNeighbors[staged] = neighbor;
    stagedWeights[staged] = weight;
    if (++staged == STAGED) {
      addStaged();
    }
  }

  private void addStaged() {
    add(stagedVertices, stagedNeighbors, stagedWeights, staged);
    staged = 0;
  }

  /** Adds at most a batch of edges. */
  void add(int[] vertices, int[] neighbors, double[] weights, int count) {
    for (int i = 0; i < count; i++) {
      places[i] = buckets.placeOf(vertices[i]);
    }
    for (int i = 0; i < count; i++) {
      int bucket = (places[i] >>> 16) - firstBucket;
      int size = sizes[bucket]++;
      int at = bucket * RUN + size;
      buffer.setWeight(at, weights[i]);
      buffer.neighbors[at] = neighbors[i];
      buffer.owners[at] = (short) places[i];
      if (size == RUN - 1) {
        flush(bucket);
      }
    }
  }

  void finishBand() {
    addStaged();
    for (int bucket = 0; bucket < sizes.length; bucket++) {
      if (sizes[bucket] > 0) {
        flush(bucket);
      }
    }
    firstBucket = buckets.firstOfBand(++band);
  }

  private void flush(int bucket) {
    buffer.write(
        buckets.claim(firstBucket + bucket, sizes[bucket]), bucket * RUN, sizes[bucket], true);
    sizes[bucket] = 0;
  }
}
