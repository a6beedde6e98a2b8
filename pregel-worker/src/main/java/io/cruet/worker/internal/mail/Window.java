package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.storage.layout.EdgeCursor;

/**
 * The broadcasts that cross a stretch of consecutive edges, which may belong to many vertices.
 *
 * <p>A pull is bound by cache misses on the senders' words, and a loop over one vertex's few edges
 * ends, mispredicted, before many misses are in flight. So a window is filled by short loops with
 * no branches, and each vertex then finds its messages side by side.
 */
final class Window {
  static final int MAX_EDGES = 2048;

  final long[] messages = new long[MAX_EDGES];

  /** Scratch space for folding, which is left as zeros. */
  final int[] marks = new int[MAX_EDGES];

  /** The stretch, as offsets in the adjacency array. */
  long start;

  long end;

  private final Board board;
  private final WordRules rules;
  final EdgeCursor edges;
  private final double[] weights;

  // Unless all edges carry a message: a bit for each that does, and for each word of those bits how
  // many come before.
  private final long[] carrying = new long[MAX_EDGES / Long.SIZE + 1];
  private final int[] before = new int[carrying.length];

  /** For each message, its edge's place in the block. */
  private final int[] picked = new int[MAX_EDGES];

  Window(Board board, WordRules rules, EdgeCursor edges) {
    this.board = board;
    this.rules = rules;
    this.edges = edges;
    this.weights = new double[rules.usesEdges() ? MAX_EDGES : 0];
  }

  /** Moves to start at an offset, and to reach as far towards {@code limit} as it can. */
  void fill(long offset, long limit) {
    edges.moveToRun(offset, (int) Math.min(MAX_EDGES, limit - offset));
    int from = edges.from();
    int length = edges.to() - from;
    start = offset;
    end = offset + length;
    if (board.full) {
      gatherAll(board.words, edges.neighbors(), from, length);
      if (rules.usesEdges()) {
        edges.weights(from, length, weights);
        rules.alongEdges(messages, weights, length);
      }
    } else {
      int count = pick(board.senders, edges.neighbors(), from, length);
      gatherPicked(board.words, edges.neighbors(), count);
      if (rules.usesEdges()) {
        edges.weights(picked, count, weights);
        rules.alongEdges(messages, weights, count);
      }
    }
  }

  /** Returns how many messages come before an offset, which lies in the window or at its end. */
  int indexOf(long offset) {
    int edge = (int) (offset - start);
    return board.full
        ? edge
        : before[edge >>> 6] + Long.bitCount(carrying[edge >>> 6] & ((1L << edge) - 1));
  }

  /** Returns which of its edges a message has crossed. */
  int edgeOf(int message) {
    return board.full ? message : picked[message] - edges.from();
  }

  private void gatherAll(long[] words, int[] neighbors, int from, int length) {
    for (int i = 0; i < length; i++) {
      messages[i] = words[neighbors[from + i]];
    }
  }

  private int pick(long[] senders, int[] neighbors, int from, int length) {
    int count = 0;
    for (int first = 0; first <= length; first += Long.SIZE) {
      long bits = 0;
      for (int i = from + Math.min(length, first + Long.SIZE) - 1; i >= from + first; i--) {
        bits = bits << 1 | ((senders[neighbors[i] >>> 6] >>> neighbors[i]) & 1);
      }
      carrying[first >>> 6] = bits;
      before[first >>> 6] = count;
      for (; bits != 0; bits &= bits - 1) {
        picked[count++] = from + first + Long.numberOfTrailingZeros(bits);
      }
    }
    return count;
  }

  private void gatherPicked(long[] words, int[] neighbors, int count) {
    for (int i = 0; i < count; i++) {
      messages[i] = words[neighbors[picked[i]]];
    }
  }
}
