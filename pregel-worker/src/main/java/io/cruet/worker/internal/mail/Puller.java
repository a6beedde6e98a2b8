package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.graph.internal.layout.OffsetCursor;

/** One thread's reader of a board, for one group of vertices at a time. */
final class Puller {
  private final Board board;
  private final WordRules rules;
  private final OffsetCursor offsets;
  private final EdgeCursor edges;
  private final Window window;

  /** Where the group's edges end. */
  private long groupEnd;

  // A walk over one vertex's messages: those in the window, and then its edges beyond that.
  private int next;
  private int end;
  private long position;
  private long limit;

  Puller(StoredGraph graph, Board board, WordRules rules) {
    this.board = board;
    this.rules = rules;
    this.offsets = new OffsetCursor(graph.offsets(board.direction.reverse()));
    this.edges = graph.edges(board.direction.reverse()).cursor(rules.usesEdges());
    this.window = new Window(board, rules, edges);
  }

  /** Moves to the vertices from {@code first} up to {@code last}, which lie within one group. */
  void cover(int first, int last) {
    offsets.cover(first, last);
    groupEnd = offsets.start(last);
    window.end = window.start;
  }

  /** Returns which of some vertices have a sender. It reads no message, and stops at the first. */
  long findSenders(int groupStart, long among) {
    long found = 0;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      int vertex = groupStart + Long.numberOfTrailingZeros(rest);
      if (hasSender(offsets.start(vertex), offsets.start(vertex + 1))) {
        found |= rest & -rest;
      }
    }
    return found;
  }

  private boolean hasSender(long from, long to) {
    if (board.full) {
      return from < to;
    }
    long[] senders = board.senders;
    for (long offset = from; offset < to; offset += edges.to() - edges.from()) {
      edges.moveToRun(offset, (int) (to - offset));
      int[] neighbors = edges.neighbors();
      for (int i = edges.from(), last = edges.to(); i < last; i++) {
        if ((senders[neighbors[i] >>> 6] & 1L << neighbors[i]) != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Combines the messages of the vertices from {@code first} up to {@code last} into {@code
   * totals}, which is indexed by their places in the group.
   *
   * @param filled the places that hold a total already
   * @return those that do now
   */
  long fold(int first, int last, long[] totals, long filled) {
    long result = filled;
    long stop = offsets.start(last);
    int vertex = first;
    for (long offset = offsets.start(first); offset < stop; offset = window.end) {
      window.fill(offset, stop);
      long[] messages = window.messages;
      int from = 0;
      for (; vertex < last; vertex++) {
        long vertexEnd = offsets.start(vertex + 1);
        int to = window.indexOf(Math.min(vertexEnd, window.end));
        if (from < to) {
          long total = (result & 1L << vertex) == 0 ? messages[from++] : totals[vertex & 63];
          totals[vertex & 63] = rules.fold(total, messages, from, to);
          result |= 1L << vertex;
          from = to;
        }
        if (vertexEnd > window.end) {
          break;
        }
      }
    }
    return result;
  }

  /** Starts a walk over one vertex's messages. */
  void open(int vertex) {
    position = offsets.start(vertex);
    limit = offsets.start(vertex + 1);
    next = end;
  }

  boolean hasNext() {
    while (next == end && position < limit) {
      if (position < window.start || position >= window.end) {
        window.fill(position, groupEnd);
      }
      next = window.indexOf(position);
      position = Math.min(limit, window.end);
      end = window.indexOf(position);
    }
    return next < end;
  }

  /** Returns the message that {@link #hasNext} has found. */
  long next() {
    return window.messages[next++];
  }

  void unpin() {
    offsets.close();
    edges.close();
  }
}
