package io.cruet.apps;

import io.cruet.api.VertexProgram;
import java.util.Arrays;

/**
 * A reusable buffer of the current vertex's distinct neighbours in id order, without the vertex
 * itself.
 */
final class DistinctNeighbors {
  private int[] ids = new int[16];
  private byte[] arcs = new byte[16];
  private int count;

  /** Merges a vertex's out- and in-neighbours, and returns how many are distinct. */
  int collect(VertexProgram vertex) {
    int outs = vertex.outDegree();
    int ins = vertex.isDirected() ? vertex.inDegree() : 0;
    int out = 0;
    int in = 0;
    count = 0;
    while (out < outs || in < ins) {
      long ahead = out < outs ? vertex.outNeighbor(out) : Long.MAX_VALUE;
      long behind = in < ins ? vertex.inNeighbor(in) : Long.MAX_VALUE;
      long next = Math.min(ahead, behind);
      if (next != vertex.id() && (count == 0 || ids[count - 1] != next)) {
        add((int) next, ahead == behind || !vertex.isDirected() ? 2 : 1);
      }
      out += ahead == next ? 1 : 0;
      in += behind == next ? 1 : 0;
    }
    return count;
  }

  private void add(int id, int ways) {
    if (count == ids.length) {
      ids = Arrays.copyOf(ids, 2 * count);
      arcs = Arrays.copyOf(arcs, 2 * count);
    }
    ids[count] = id;
    arcs[count++] = (byte) ways;
  }

  int id(int index) {
    return ids[index];
  }

  /** Returns 2 if the neighbour is linked both ways, and else 1. */
  int arcs(int index) {
    return arcs[index];
  }
}
