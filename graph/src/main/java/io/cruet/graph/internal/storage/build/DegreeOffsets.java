package io.cruet.graph.internal.storage.build;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.storage.layout.Direction;

/** The running totals of the degrees by id, with the facts about edges that come with counting. */
final class DegreeOffsets {
  /** One vertex's edges are sorted in one array. */
  static final int MAX_DEGREE = 2_000_000_000;

  private final long[] outOffsets;
  private final long[] inOffsets;
  private final long loops;
  private final double minWeight;
  private long maxOutDegree;
  private long maxInDegree;

  /** Makes room for the degrees, which must then be set in the order of the ids. */
  DegreeOffsets(int vertices, long loops, double minWeight) {
    this.outOffsets = new long[vertices + 1];
    this.inOffsets = new long[vertices + 1];
    this.loops = loops;
    this.minWeight = minWeight;
  }

  /** Adds up counted degrees, and checks their limit. */
  static DegreeOffsets of(int[] slotOfId, DegreeCounter counter, double minWeight) {
    DegreeOffsets degrees = new DegreeOffsets(slotOfId.length, counter.loops(), minWeight);
    for (int id = 0; id < slotOfId.length; id++) {
      degrees.set(id, counter.outDegree(slotOfId[id]), counter.inDegree(slotOfId[id]));
    }
    // A count that overflowed 32 bits shows as a wrong total.
    if (degrees.arcs() != counter.arcs()
        || degrees.inOffsets[slotOfId.length] != counter.arcs()
        || Math.max(degrees.maxOutDegree, degrees.maxInDegree) > MAX_DEGREE) {
      throw new BadInputException(
          "a vertex has more than " + MAX_DEGREE + " edges, which is the limit");
    }
    return degrees;
  }

  void set(int id, long outDegree, long inDegree) {
    outOffsets[id + 1] = outOffsets[id] + outDegree;
    inOffsets[id + 1] = inOffsets[id] + inDegree;
    maxOutDegree = outDegree > maxOutDegree ? outDegree : maxOutDegree;
    maxInDegree = inDegree > maxInDegree ? inDegree : maxInDegree;
  }

  int vertexCount() {
    return outOffsets.length - 1;
  }

  long arcs() {
    return outOffsets[vertexCount()];
  }

  long[] offsets(Direction direction) {
    return direction == Direction.OUT ? outOffsets : inOffsets;
  }

  long maxDegree(Direction direction) {
    return direction == Direction.OUT ? maxOutDegree : maxInDegree;
  }

  long loops() {
    return loops;
  }

  double minWeight() {
    return minWeight;
  }
}
