package io.cruet.graph.internal.build;

/**
 * One thread's part in the first radix pass: it buffers edges by bucket, and writes them in runs.
 */
final class Scatter {
  /** Not a power of two, so that the buffers' ends do not compete for the same cache sets. */
  private static final int RUN = 488;

  private static final int STAGED = 1024;

  private final Buckets buckets;
  private final EdgeBuffer<?> buffer;
  private final int[] sizes;

  // Edges wait here so that their vertices can be looked up together, with the misses overlapping.
  private final int[] vertices = new int[STAGED];
  private final int[] neighbors = new int[STAGED];
  private final double[] weights = new double[STAGED];
  private int staged;

  Scatter(Buckets buckets, EdgeColumns<?> columns) {
    this.buckets = buckets;
    this.buffer = new EdgeBuffer<>(columns, buckets.count() * RUN);
    this.sizes = new int[buckets.count()];
  }

  void add(int vertex, int neighbor, double weight) {
    vertices[staged] = vertex;
    neighbors[staged] = neighbor;
    weights[staged] = weight;
    if (++staged == STAGED) {
      distribute();
    }
  }

  private void distribute() {
    int[] places = vertices;
    int count = staged;
    for (int i = 0; i < count; i++) {
      places[i] = buckets.placeOf(vertices[i]);
    }
    for (int i = 0; i < count; i++) {
      int bucket = places[i] >>> 16;
      int size = sizes[bucket]++;
      int at = bucket * RUN + size;
      buffer.setWeight(at, weights[i]);
      buffer.neighbors[at] = neighbors[i];
      buffer.owners[at] = (short) places[i];
      if (size == RUN - 1) {
        flush(bucket);
      }
    }
    staged = 0;
  }

  void flush() {
    distribute();
    for (int bucket = 0; bucket < sizes.length; bucket++) {
      flush(bucket);
    }
  }

  private void flush(int bucket) {
    buffer.write(buckets.claim(bucket, sizes[bucket]), bucket * RUN, sizes[bucket], true);
    sizes[bucket] = 0;
  }
}
