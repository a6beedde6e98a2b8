package io.cruet.graph.internal.build;

/**
 * One thread's part in the first radix pass: it buffers edges by bucket, and writes them in runs.
 */
final class Scatter {
  /** Not a power of two, so that the buffers' ends do not compete for the same cache sets. */
  private static final int RUN = 488;

  private final Buckets buckets;
  private final EdgeBuffer<?> buffer;
  private final int[] sizes;

  Scatter(Buckets buckets, EdgeColumns<?> columns) {
    this.buckets = buckets;
    this.buffer = new EdgeBuffer<>(columns, buckets.count() * RUN);
    this.sizes = new int[buckets.count()];
  }

  void add(int vertex, int neighbor, double weight) {
    int place = buckets.placeOf(vertex);
    int bucket = place >>> 16;
    int at = bucket * RUN + sizes[bucket];
    buffer.owners[at] = (short) place;
    buffer.neighbors[at] = neighbor;
    buffer.setWeight(at, weight);
    if (++sizes[bucket] == RUN) {
      flush(bucket);
    }
  }

  void flush() {
    for (int bucket = 0; bucket < sizes.length; bucket++) {
      flush(bucket);
    }
  }

  private void flush(int bucket) {
    buffer.write(buckets.claim(bucket, sizes[bucket]), bucket * RUN, sizes[bucket], true);
    sizes[bucket] = 0;
  }
}
