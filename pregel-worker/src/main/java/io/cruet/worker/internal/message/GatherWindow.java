package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.EdgeCursor;
import org.jspecify.annotations.Nullable;

/**
 * The broadcasts that cross a run of consecutive edges, which may belong to many vertices.
 *
 * <p>A pull is bound by cache misses on the senders' words, and a loop over one vertex's few edges
 * ends, mispredicted, before many misses are in flight. So a window is filled by short loops with
 * no branches, and each vertex then finds its messages side by side.
 */
public final class GatherWindow {
  public static final int MAX_EDGES = 2048;

  public final long[] messages = new long[MAX_EDGES];

  /** Scratch space for folding, which is left as zeros. */
  public final int[] marks = new int[MAX_EDGES];

  /** The window's edges, as offsets in the adjacency array. */
  public long start;

  public long end;

  /** Whether every edge carries a message. */
  private boolean full;

  private final MessageLoops loops;
  public final EdgeCursor edges;
  private final double[] weights;

  // Unless all edges carry a message: a bit for each that does, and for each word of those bits how
  // many come before.
  private final long[] carrying = new long[MAX_EDGES / Long.SIZE + 1];
  private final int[] before = new int[carrying.length];

  /** For each message, its edge's index in the current block of neighbours. */
  private final int[] picked = new int[MAX_EDGES];

  public GatherWindow(MessageLoops loops, EdgeCursor edges) {

    this.loops = loops;
    this.edges = edges;
    this.weights = new double[loops.usesEdges() ? MAX_EDGES : 0];
  }

  /**
   * Gathers the messages on the edges from {@code offset} on. It stops at {@code limit}, at the end
   * of a block, or when it is full.
   *
   * @param words each sender's word
   * @param senders a bit for each vertex that has sent, or null if all have
   */
  public void fill(long offset, long limit, long[] words, long @Nullable [] senders) {
    edges.moveToRun(offset, (int) Math.min(MAX_EDGES, limit - offset));
    int from = edges.from();
    int length = edges.to() - from;
    start = offset;
    end = offset + length;
    full = senders == null;
    if (senders == null) {
      gatherAll(words, edges.neighbors(), from, length);
      if (loops.usesEdges()) {
        edges.weights(from, length, weights);
        loops.alongEdges(messages, weights, length);
      }
    } else {
      int count = pick(senders, edges.neighbors(), from, length);
      gatherPicked(words, edges.neighbors(), count);
      if (loops.usesEdges()) {
        edges.weights(picked, count, weights);
        loops.alongEdges(messages, weights, count);
      }
    }
  }

  /** Returns how many messages come before an offset, which lies in the window or at its end. */
  public int indexOf(long offset) {
    int edge = (int) (offset - start);
    return full
        ? edge
        : before[edge >>> 6] + Long.bitCount(carrying[edge >>> 6] & ((1L << edge) - 1));
  }

  /** Returns which of its edges a message has crossed. */
  public int edgeOf(int message) {
    return full ? message : picked[message] - edges.from();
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
