package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.EdgeCursor;

/** One thread's reader of a board: it finds, among a vertex's neighbours, those that broadcast. */
final class Puller {
  private static final int PICKED = 1024;

  private final Board board;
  private final WordRules rules;
  private final EdgeCursor edges;
  private final int[] picked = new int[PICKED];

  /** The next place to look in the current run. */
  private int at;

  Puller(StoredGraph graph, Board board, WordRules rules) {
    this.board = board;
    this.rules = rules;
    this.edges = graph.edges(board.direction.reverse()).cursor(rules.usesEdges());
  }

  /** Moves to a vertex's first sender, or returns false if it has none. */
  boolean open(int vertex) {
    edges.moveTo(vertex);
    return nextRun() && (board.full || seek());
  }

  /** Moves on to the next edge from a sender, which may be the current one, if there is any. */
  boolean seek() {
    long[] senders = board.senders;
    do {
      int[] neighbors = edges.neighbors();
      for (int i = at, to = edges.to(); i < to; i++) {
        if ((senders[neighbors[i] >>> 6] & 1L << neighbors[i]) != 0) {
          at = i;
          return true;
        }
      }
    } while (nextRun());
    return false;
  }

  /** Returns the message on the current edge, and moves past it. */
  long take() {
    int edge = at++;
    return rules.alongEdge(board.words[edges.neighbors()[edge]], edges.weight(edge));
  }

  /** Returns the combination of the messages on the current edge and all after it. */
  long fold() {
    long total = take();
    do {
      total =
          board.full && !rules.usesEdges()
              ? rules.fold(total, board.words, edges.neighbors(), at, edges.to())
              : foldSenders(total);
    } while (nextRun());
    return total;
  }

  /** Picks out the senders first, with no branch: whether a neighbour sent cannot be predicted. */
  private long foldSenders(long start) {
    long[] senders = board.senders;
    int[] neighbors = edges.neighbors();
    long total = start;
    for (int from = at; from < edges.to(); from += PICKED) {
      int count = 0;
      for (int i = from, to = Math.min(edges.to(), from + PICKED); i < to; i++) {
        picked[count & (PICKED - 1)] = i;
        count += (int) (senders[neighbors[i] >>> 6] >>> neighbors[i]) & 1;
      }
      total = rules.foldPicked(total, board.words, edges, picked, count);
    }
    return total;
  }

  private boolean nextRun() {
    boolean more = edges.nextRun();
    at = more ? edges.from() : edges.to();
    return more;
  }

  void unpin() {
    edges.close();
  }
}
