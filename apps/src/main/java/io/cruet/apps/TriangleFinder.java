package io.cruet.apps;

import io.cruet.api.LongVertex;
import io.cruet.api.Neighbors;
import org.jspecify.annotations.Nullable;

/**
 * Finds each triangle once, at its corner with the highest id, and adds to the count (the
 * <em>credit</em>) of all three corners. That vertex marks its neighbours with lower ids. For each
 * of them, the <em>middle</em> corner, it reads that vertex's still lower neighbours directly from
 * the shared graph, so no neighbour list is ever sent as a message. Hubs have the lowest ids, which
 * keeps those lists short. The cost is O(E^1.5), with at most one message for each edge.
 */
final class TriangleFinder {
  /**
   * An edge list this many times longer than the list of candidates is searched instead of scanned.
   */
  private static final int SEARCH_RATIO = 256;

  /**
   * The edges among this many hubs are read once and cached as bit sets, in at most 8 MiB a thread.
   */
  private static final int HUBS = 1 << 13;

  private final LongVertex vertex;
  private final Neighbors far;
  private final boolean countsArcs;
  private final DistinctNeighbors near = new DistinctNeighbors();

  /**
   * A bit set of the lower neighbours, and for each of its words the number of bits set in earlier
   * words.
   */
  private long[] marks = {};

  private int[] before = {};

  /** A byte for each id, which is 1 for a lower neighbour. It is quicker to test than a bit. */
  private byte[] marked = {};

  // By lower neighbour: its credit, and the last middle corner that closed a triangle with it.
  private long[] credits = {};
  private int[] closedBy = {};

  /**
   * The cached edges of each hub: for every 64 lower ids, one word of out-edge bits and one of
   * in-edge bits.
   */
  private final long[] @Nullable [] hubEdges = new long[HUBS][];

  private long own;
  private int previous;

  private final long[] ends = new long[256];

  /**
   * Creates a finder. With {@code countsArcs}, a triangle adds to each corner the number of
   * directed edges between the other two, and otherwise it adds 1.
   */
  TriangleFinder(LongVertex vertex, Neighbors far, boolean countsArcs) {
    this.vertex = vertex;
    this.far = far;
    this.countsArcs = countsArcs;
  }

  /**
   * Finds the current vertex's triangles, sets its value to its credit, and sends the other corners
   * theirs. Returns its number of distinct neighbours.
   */
  int credit() {
    int degree = near.collect(vertex);
    int lower = mark(degree);
    own = 0;
    for (int middle = 1; middle < lower; middle++) {
      if (near.id(middle) < HUBS) {
        closeAtHub(middle);
        continue;
      }
      close(middle, far.outOf(near.id(middle)));
      if (vertex.isDirected()) {
        close(middle, far.into(near.id(middle)));
      }
    }
    for (int i = 0; i < lower; i++) {
      marks[near.id(i) >>> 6] = 0;
      marked[near.id(i)] = 0;
      if (credits[i] > 0) {
        vertex.sendTo(near.id(i), credits[i]);
      }
    }
    vertex.setValue(own);
    return degree;
  }

  private int mark(int degree) {
    if (marks.length == 0) {
      marks = new long[(int) (vertex.vertexCount() >>> 6) + 1];
      before = new int[marks.length];
      marked = new byte[marks.length << 6];
    }
    if (credits.length < degree) {
      credits = new long[degree];
      closedBy = new int[degree];
    }
    int lower = 0;
    for (; lower < degree && near.id(lower) < vertex.id(); lower++) {
      int word = near.id(lower) >>> 6;
      before[word] = marks[word] == 0 ? lower : before[word];
      marks[word] |= 1L << near.id(lower);
      credits[lower] = 0;
      marked[near.id(lower)] = 1;
      closedBy[lower] = 0;
    }
    return lower;
  }

  /** Credits the triangles with a hub as their middle corner, 64 lowest corners at a time. */
  private void closeAtHub(int middle) {
    long[] edges = edgesOf(near.id(middle));
    int share = countsArcs ? near.arcs(middle) : 1;
    long arcs = 0;
    long triangles = 0;
    long opposite = 0;
    for (int low = 0; low < middle; ) {
      int word = near.id(low) >>> 6;
      long lower = marks[word];
      long closing = (edges[2 * word] | edges[2 * word + 1]) & lower;
      arcs += Long.bitCount(edges[2 * word] & lower) + Long.bitCount(edges[2 * word + 1] & lower);
      triangles += Long.bitCount(closing);
      for (; closing != 0; closing &= closing - 1) {
        int corner = low + Long.bitCount(lower & ((closing & -closing) - 1));
        opposite += near.arcs(corner);
        credits[corner] += share;
      }
      low += Long.bitCount(lower);
    }
    add(middle, arcs, triangles, opposite);
  }

  private long[] edgesOf(int hub) {
    long[] edges = hubEdges[hub];
    if (edges == null) {
      edges = new long[2 * (hub >>> 6) + 2];
      for (int way = 0; way < (vertex.isDirected() ? 2 : 1); way++) {
        for (int left = way == 0 ? far.outOf(hub) : far.into(hub);
            left > 0 && far.next() && far.id() < hub;
            left--) {
          edges[2 * ((int) far.id() >>> 6) + way] |= 1L << far.id();
        }
      }
      hubEdges[hub] = edges;
    }
    return edges;
  }

  /**
   * Credits the triangles that are closed by the middle corner's edges, at the start of which
   * {@code far} must be positioned.
   */
  private void close(int middle, int edges) {
    previous = -1;
    if (edges / SEARCH_RATIO > middle) {
      for (int low = 0; low < middle; low++) {
        far.skipTo(near.id(low));
        count(middle, far.read(ends, near.id(low) + 1L));
      }
      return;
    }
    for (int read = ends.length; read == ends.length; ) {
      read = far.read(ends, near.id(middle - 1) + 1L);
      count(middle, keepMarked(read));
    }
  }

  /**
   * Keeps only the marked ids in {@code ends}, and returns their number. It avoids a branch, which
   * would be unpredictable.
   */
  private int keepMarked(int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      long id = ends[i];
      ends[kept] = id;
      kept += marked[(int) id];
    }
    return kept;
  }

  /**
   * Credits the triangles whose lowest corners are the first {@code count} ids in {@code ends}. A
   * pair that is linked both ways, or twice, closes only one triangle.
   */
  private void count(int middle, int count) {
    int last = previous;
    int arcs = 0;
    long triangles = 0;
    long opposite = 0;
    int share = countsArcs ? near.arcs(middle) : 1;
    for (int i = 0; i < count; i++) {
      int id = (int) ends[i];
      int low = before[id >>> 6] + Long.bitCount(marks[id >>> 6] & ((1L << id) - 1));
      long first = ((long) closedBy[low] - middle) >>> 63;
      closedBy[low] = middle;
      arcs += (last - id) >>> 31;
      last = id;
      triangles += first;
      opposite += first * near.arcs(low);
      credits[low] += first * share;
    }
    previous = last;
    add(middle, arcs, triangles, opposite);
  }

  private void add(int middle, long arcs, long triangles, long opposite) {
    own += !countsArcs ? triangles : vertex.isDirected() ? arcs : 2L * arcs;
    credits[middle] += countsArcs ? opposite : triangles;
  }
}
