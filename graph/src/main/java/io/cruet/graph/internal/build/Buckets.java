package io.cruet.graph.internal.build;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.atomic.AtomicLongArray;

/** Ranges of vertices with about equal numbers of edges, and how full each is so far. */
final class Buckets {
  /** An edge names its vertex within a bucket by 16 bits. */
  private static final int MAX_VERTICES = 1 << 16;

  private static final int MIN_EDGES = 1 << 16;

  /** More buckets than about this, and a thread's scatter buffers would outgrow its cache. */
  private static final int TARGET_COUNT = 512;

  private final long[] offsets;
  private final int[] firstVertex;

  /** By vertex: its bucket in the high half, and its place in the bucket in the low half. */
  private final int[] places;

  private final AtomicLongArray filledTo;

  Buckets(long[] offsets) {
    int vertices = offsets.length - 1;
    long edgesEach = Math.max(MIN_EDGES, offsets[vertices] / TARGET_COUNT);
    IntArrayList firsts = new IntArrayList();
    this.offsets = offsets;
    this.places = new int[vertices];
    int first = 0;
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (vertex == 0
          || vertex - first == MAX_VERTICES
          || offsets[vertex + 1] - offsets[first] > edgesEach) {
        first = vertex;
        firsts.add(first);
      }
      places[vertex] = (firsts.size() - 1) << 16 | (vertex - first);
    }
    this.filledTo =
        new AtomicLongArray(firsts.intStream().mapToLong(vertex -> offsets[vertex]).toArray());
    firsts.add(vertices);
    this.firstVertex = firsts.toIntArray();
  }

  int count() {
    return firstVertex.length - 1;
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
