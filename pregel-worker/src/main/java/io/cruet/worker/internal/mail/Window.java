package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.layout.EdgeCursor;

/**
 * The broadcasts that cross a stretch of consecutive edges, which may belong to many vertices.
 *
 * <p>A pull is bound by cache misses on the senders' words, and a loop over one vertex's few edges
 * ends, mispredicted, before many misses are in flight. So a window is filled by short loops with
 * no branches, and each vertex then finds its messages side by side.
 */
final class Window {
  private static final int MAX_EDGES = 2048;

  final long[] messages = new long[MAX_EDGES];

  /** The stretch, as offsets in the adjacency array. */
  long start;

  long end;

  private final Board board;
  private final WordRules rules;
  private final EdgeCursor edges;

  /** For each edge and for the end, how many messages come before. Unused if all edges have one. */
  private final int[] before = new int[MAX_EDGES + 1];

  /** For each message, its edge's place in the block. */
  private final int[] picked = new int[MAX_EDGES];

  Window(Board board, WordRules rules, EdgeCursor edges) {
    this.board = board;
    this.rules = rules;
    this.edges = edges;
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
      for (int i = 0; rules.usesEdges() && i < length; i++) {
        messages[i] = rules.alongEdge(messages[i], edges.weight(from + i));
      }
    } else {
      int count = pick(board.senders, edges.neighbors(), from, length);
      gatherPicked(board.words, edges.neighbors(), count);
      for (int i = 0; rules.usesEdges() && i < count; i++) {
        messages[i] = rules.alongEdge(messages[i], edges.weight(picked[i]));
      }
    }
  }

  /** Returns how many messages come before an offset, which lies in the window or at its end. */
  int indexOf(long offset) {
    return board.full ? (int) (offset - start) : before[(int) (offset - start)];
  }

  private void gatherAll(long[] words, int[] neighbors, int from, int length) {
    for (int i = 0; i < length; i++) {
      messages[i] = words[neighbors[from + i]];
    }
  }

  private int pick(long[] senders, int[] neighbors, int from, int length) {
    int count = 0;
    for (int i = 0; i < length; i++) {
      int neighbor = neighbors[from + i];
      before[i] = count;
      picked[count] = from + i;
      count += (int) (senders[neighbor >>> 6] >>> neighbor) & 1;
    }
    before[length] = count;
    return count;
  }

  private void gatherPicked(long[] words, int[] neighbors, int count) {
    for (int i = 0; i < count; i++) {
      messages[i] = words[neighbors[picked[i]]];
    }
  }
}
