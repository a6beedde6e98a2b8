package io.cruet.graph.internal.storage.build;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Ranges of vertices with about equal numbers of edges, and how full each is so far. A
 * <em>band</em> is a run of buckets that are filled together.
 */
final class VertexBuckets {
  /** An edge names its vertex within a bucket by 16 bits. */
  private static final int MAX_VERTICES = 1 << 16;

  private static final int MIN_EDGES = 1 << 15;

  /**
   * With more buckets in a band than about this, a thread's scatter buffers would outgrow its
   * cache.
   */
  private static final int IN_A_BAND = 256;

  /**
   * A grid has few, wide columns, as one must read a line of senders several times to gain by it.
   */
  private static final int GRID_COLUMNS = 64;

  private final long[] offsets;
  private final int[] firstVertex;
  private final int[] firstOfBand;

  /** By vertex: its bucket in the high half, and its place in the bucket in the low half. */
  private final int[] places;

  private final AtomicLongArray filledTo;

  private VertexBuckets(long[] offsets, int count, int bands) {
    int vertices = offsets.length - 1;
    long edgesEach = Math.max(MIN_EDGES, offsets[vertices] / count);
    IntArrayList firsts = new IntArrayList();
    IntArrayList bandFirsts = new IntArrayList();
    this.offsets = offsets;
    this.places = new int[vertices];
    int first = 0;
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (vertex == 0
          || vertex - first == MAX_VERTICES
          || offsets[vertex + 1] - offsets[first] > edgesEach) {
        first = vertex;
        if (bandFirsts.size() < bands
            && offsets[first] >= offsets[vertices] * bandFirsts.size() / bands) {
          bandFirsts.add(firsts.size());
        }
        firsts.add(first);
      }
      places[vertex] = (firsts.size() - 1) << 16 | (vertex - first);
    }
    this.filledTo =
        new AtomicLongArray(firsts.intStream().mapToLong(vertex -> offsets[vertex]).toArray());
    bandFirsts.add(firsts.size());
    firsts.add(vertices);
    this.firstVertex = firsts.toIntArray();
    this.firstOfBand = bandFirsts.toIntArray();
  }

  /** Returns buckets that can be sorted within a core's cache, in at most that many bands. */
  static VertexBuckets forAdjacency(long[] offsets, int bands) {
    return new VertexBuckets(offsets, IN_A_BAND * Math.max(2, bands), bands);
  }

  static VertexBuckets forGrid(long[] offsets, int threads) {
    return new VertexBuckets(
        offsets, Math.min(2 * IN_A_BAND, Math.max(GRID_COLUMNS, 4 * threads)), 1);
  }

  int count() {
    return firstVertex.length - 1;
  }

  int bands() {
    return firstOfBand.length - 1;
  }

  int firstOfBand(int band) {
    return firstOfBand[band];
  }

  /** Returns where a band's edges start, which is where those of the one before end. */
  long startOfBand(int band) {
    return offsets[firstVertex[firstOfBand[band]]];
  }

  long edgesInBand(int band) {
    return startOfBand(band + 1) - startOfBand(band);
  }

  int placeOf(int vertex) {
    return places[vertex];
  }

  int firstVertex(int bucket) {
    return firstVertex[bucket];
  }

  long offsetOf(int vertex) {
    return offsets[vertex];
  }

  /** Claims room for more edges in a bucket, and returns its offset. */
  long claim(int bucket, int edges) {
    return filledTo.getAndAdd(bucket, edges);
  }
}
