package io.cruet.graph.internal.storage.build;

import io.cruet.graph.BadInputException;
import java.util.function.IntToLongFunction;

/** The running totals of the degrees by id, with the facts about edges that come with counting. */
final class DegreeOffsets {
  /** One vertex's edges are sorted in one array. */
  static final int MAX_DEGREE = 2_000_000_000;

  private final long[] outOffsets;
  private final long[] inOffsets;
  private final long loops;
  private final double minWeight;

  DegreeOffsets(
      int vertices,
      IntToLongFunction outDegree,
      IntToLongFunction inDegree,
      long loops,
      double minWeight) {
    this.outOffsets = totals(vertices, outDegree);
    this.inOffsets = totals(vertices, inDegree);
    this.loops = loops;
    this.minWeight = minWeight;
  }

  private static long[] totals(int vertices, IntToLongFunction degree) {
    long[] offsets = new long[vertices + 1];
    for (int id = 0; id < vertices; id++) {
      offsets[id + 1] = offsets[id] + degree.applyAsLong(id);
    }
    return offsets;
  }

  static long largest(long[] offsets) {
    long largest = 0;
    for (int id = 1; id < offsets.length; id++) {
      largest = Math.max(largest, offsets[id] - offsets[id - 1]);
    }
    return largest;
  }

  /** Checks the limit on degrees. A count that overflowed 32 bits shows as a wrong total. */
  DegreeOffsets checked(long arcs) {
    boolean whole = arcs() == arcs && inOffsets[vertexCount()] == arcs;
    if (!whole || largest(outOffsets) > MAX_DEGREE || largest(inOffsets) > MAX_DEGREE) {
      throw new BadInputException(
          "a vertex has more than " + MAX_DEGREE + " edges, which is the limit");
    }
    return this;
  }

  int vertexCount() {
    return outOffsets.length - 1;
  }

  long arcs() {
    return outOffsets[vertexCount()];
  }

  long[] outOffsets() {
    return outOffsets;
  }

  long[] inOffsets() {
    return inOffsets;
  }

  long loops() {
    return loops;
  }

  double minWeight() {
    return minWeight;
  }
}
