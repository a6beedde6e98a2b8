package io.cruet.graph.internal.storage.build;

import java.util.Arrays;

/**
 * One thread's sorter of buckets. For adjacency arrays, radix passes order a bucket's edges by
 * neighbour, and a last, stable pass distributes them to their vertices. For a grid, one pass on
 * the highest digit is all.
 */
final class BucketSorter {
  private static final int MAX_DIGIT_BITS = 12;

  private final VertexBuckets buckets;
  private final EdgeColumns<?> columns;
  private final int passes;
  private final int digitBits;
  private final int[] digitStarts;
  private EdgeBuffer<?> unsorted;
  private EdgeBuffer<?> sorted;

  /** Each has a neighbour in its high half, and that edge's unsorted place in its low half. */
  private long[] keys = new long[0];

  private long[] spare = new long[0];

  BucketSorter(VertexBuckets buckets, EdgeColumns<?> columns) {
    int idBits =
        Integer.SIZE - Integer.numberOfLeadingZeros(buckets.firstVertex(buckets.count()) | 1);
    this.buckets = buckets;
    this.columns = columns;
    this.passes = (idBits + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS;
    this.digitBits = (idBits + passes - 1) / passes;
    this.digitStarts = new int[(1 << digitBits) + 1];
    this.unsorted = new EdgeBuffer<>(columns, 0);
    this.sorted = unsorted;
  }

  void sort(int bucket, boolean grid) {
    int first = buckets.firstVertex(bucket);
    int vertices = buckets.firstVertex(bucket + 1) - first;
    long offset = buckets.offsetOf(first);
    int count = (int) (buckets.offsetOf(first + vertices) - offset);
    makeRoom(count);
    unsorted.read(offset, count);
    for (int i = 0; i < count; i++) {
      keys[i] = (long) unsorted.neighbors[i] << 32 | i;
    }
    for (int pass = grid ? passes - 1 : 0; pass < passes; pass++) {
      sortByDigit(32 + pass * digitBits, count);
    }
    if (grid) {
      permute(count);
    } else {
      deal(first, vertices, count);
    }
    sorted.write(offset, 0, count, grid);
  }

  private void permute(int count) {
    for (int i = 0; i < count; i++) {
      int was = (int) keys[i];
      sorted.owners[i] = unsorted.owners[was];
      sorted.neighbors[i] = (int) (keys[i] >>> 32);
      sorted.setWeight(i, unsorted.weight(was));
    }
  }

  private void deal(int first, int vertices, int count) {
    long offset = buckets.offsetOf(first);
    int[] next = new int[vertices];
    Arrays.setAll(next, i -> (int) (buckets.offsetOf(first + i) - offset));
    deal(next, count);
    if (sorted.weighted()) {
      for (int i = 0; i < vertices; i++) {
        sortRepeats(i == 0 ? 0 : next[i - 1], next[i]);
      }
    }
  }

  private void makeRoom(int count) {
    if (count > keys.length) {
      int capacity = (int) Math.min(DegreeOffsets.MAX_DEGREE, count + count / 8L);
      keys = new long[capacity];
      spare = new long[capacity];
      unsorted = new EdgeBuffer<>(columns, capacity);
      sorted = new EdgeBuffer<>(columns, capacity);
    }
  }

  private void sortByDigit(int shift, int count) {
    long[] from = keys;
    long[] to = spare;
    int[] starts = digitStarts;
    int mask = (1 << digitBits) - 1;
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      starts[((int) (from[i] >>> shift) & mask) + 1]++;
    }
    for (int digit = 1; digit < starts.length; digit++) {
      starts[digit] += starts[digit - 1];
    }
    for (int i = 0; i < count; i++) {
      to[starts[(int) (from[i] >>> shift) & mask]++] = from[i];
    }
    keys = to;
    spare = from;
  }

  private void deal(int[] next, int count) {
    for (int i = 0; i < count; i++) {
      int was = (int) keys[i];
      int place = next[unsorted.owners[was] & 0xFFFF]++;
      sorted.neighbors[place] = (int) (keys[i] >>> 32);
      sorted.setWeight(place, unsorted.weight(was));
    }
  }

  /** Orders one vertex's repeated edges by weight, so that the input's order leaves no trace. */
  private void sortRepeats(int from, int to) {
    int[] neighbors = sorted.neighbors;
    for (int end = from + 1; end < to; end++) {
      if (neighbors[end] == neighbors[end - 1]) {
        int start = end - 1;
        while (end < to && neighbors[end] == neighbors[start]) {
          end++;
        }
        double[] weights = new double[end - start];
        Arrays.setAll(weights, i -> sorted.weight(start + i));
        Arrays.sort(weights);
        for (int i = 0; i < weights.length; i++) {
          sorted.setWeight(start + i, weights[i]);
        }
      }
    }
  }
}
