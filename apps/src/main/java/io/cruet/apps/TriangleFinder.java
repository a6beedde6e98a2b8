package io.cruet.apps;

import io.cruet.api.LongVertex;
import io.cruet.api.Neighbors;

/**
 * Finds each triangle once, at its corner of highest id, and credits all three corners. That vertex
 * marks its lower neighbours, and reads their still lower neighbours straight from the shared
 * graph, so no list is ever posted. Hubs have the lowest ids, which keeps those lists short: the
 * cost is O(E^1.5), with one message for each edge.
 */
final class TriangleFinder {
  /** A list that is this many times longer than the marks is searched, not scanned. */
  private static final int SEARCH_RATIO = 32;

  private final LongVertex vertex;
  private final Neighbors far;
  private final boolean countsArcs;
  private final DistinctNeighbors near = new DistinctNeighbors();

  /**
   * A bit for each id that is a lower neighbour, and for each word of bits how many come before it.
   */
  private long[] marks = {};

  private int[] before = {};

  // By lower neighbour: its credit, and the last middle corner that closed a triangle with it.
  private long[] credits = {};
  private int[] closedBy = {};

  private long own;

  /**
   * With {@code countsArcs}, a corner gets the number of arcs on the opposite side; else it gets 1.
   */
  TriangleFinder(LongVertex vertex, Neighbors far, boolean countsArcs) {
    this.vertex = vertex;
    this.far = far;
    this.countsArcs = countsArcs;
  }

  /**
   * Gives the current vertex its credit as its value and sends the others theirs. Returns how many
   * neighbours it has.
   */
  int credit() {
    int degree = near.collect(vertex);
    int lower = mark(degree);
    own = 0;
    for (int middle = 1; middle < lower; middle++) {
      close(middle, far.outOf(near.id(middle)));
      if (vertex.isDirected()) {
        close(middle, far.into(near.id(middle)));
      }
    }
    for (int i = 0; i < lower; i++) {
      marks[near.id(i) >>> 6] = 0;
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
      closedBy[lower] = 0;
    }
    return lower;
  }

  /** Credits the triangles whose last side is among the edges that the walk has just started on. */
  private void close(int middle, int edges) {
    int highest = near.id(middle - 1);
    boolean search = edges / SEARCH_RATIO > middle * SEARCH_RATIO;
    int previous = -1;
    int wanted = 0;
    while (far.next()) {
      int id = (int) far.id();
      if (id > highest) {
        return;
      }
      long bits = marks[id >>> 6];
      if ((bits & 1L << id) != 0 && id != previous) {
        count(middle, before[id >>> 6] + Long.bitCount(bits & ((1L << id) - 1)));
        previous = id;
      } else if (search) {
        while (wanted < middle - 1 && near.id(wanted) <= id) {
          wanted++;
        }
        far.skipTo(near.id(wanted));
      }
    }
  }

  private void count(int middle, int low) {
    boolean first = closedBy[low] != middle;
    closedBy[low] = middle;
    own += !countsArcs ? (first ? 1 : 0) : vertex.isDirected() ? 1 : 2;
    if (first) {
      credits[middle] += countsArcs ? near.arcs(low) : 1;
      credits[low] += countsArcs ? near.arcs(middle) : 1;
    }
  }
}
