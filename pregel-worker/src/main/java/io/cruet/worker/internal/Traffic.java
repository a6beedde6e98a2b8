package io.cruet.worker.internal;

import io.cruet.graph.internal.layout.Direction;

/** The messages that a partition sent in a superstep. A broadcast counts once for each edge. */
final class Traffic {
  private long direct;
  private long alongOutEdges;
  private long alongInEdges;

  /** Counts messages that are in an outbox already. */
  void addDirect(long messages) {
    direct += messages;
  }

  /** Counts broadcasts that are still to be pushed or pulled. */
  void addBroadcasts(Direction direction, long edges) {
    alongOutEdges += direction == Direction.OUT ? edges : 0;
    alongInEdges += direction == Direction.IN ? edges : 0;
  }

  long messages() {
    return direct + alongOutEdges + alongInEdges;
  }

  long broadcastEdges(Direction direction) {
    return direction == Direction.OUT ? alongOutEdges : alongInEdges;
  }
}
