package io.cruet.worker.internal;

import io.cruet.graph.internal.layout.Direction;

/** A count of messages sent, in which those recorded as broadcasts are known by direction. */
final class Traffic {
  long direct;
  long alongOutEdges;
  long alongInEdges;

  long messages() {
    return direct + alongOutEdges + alongInEdges;
  }

  long broadcastEdges(Direction direction) {
    return direction == Direction.OUT ? alongOutEdges : alongInEdges;
  }

  /** Moves these counts to a total. */
  void moveTo(Traffic total) {
    total.direct += direct;
    total.alongOutEdges += alongOutEdges;
    total.alongInEdges += alongInEdges;
    direct = 0;
    alongOutEdges = 0;
    alongInEdges = 0;
  }
}
