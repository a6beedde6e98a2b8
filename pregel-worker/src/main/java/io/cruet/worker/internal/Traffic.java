package io.cruet.worker.internal;

import io.cruet.graph.internal.storage.layout.Direction;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** What a partition has to post after a superstep. A broadcast counts once for each edge. */
final class Traffic {
  final LongArrayList changes = new LongArrayList();
  final LongArrayList shared = new LongArrayList();

  private boolean relayed;
  private long direct;
  private long alongOutEdges;
  private long alongInEdges;

  /** Returns that of a gather, whose mail was counted when it was first sent. */
  static Traffic relayed() {
    Traffic traffic = new Traffic();
    traffic.relayed = true;
    return traffic;
  }

  /** Counts messages that are in an outbox already. */
  void addDirect(long messages) {
    direct += messages;
  }

  /** Counts broadcasts that are still to be pushed or pulled. */
  void addBroadcasts(Direction direction, long edges) {
    alongOutEdges += direction == Direction.OUT ? edges : 0;
    alongInEdges += direction == Direction.IN ? edges : 0;
  }

  boolean isEmpty() {
    return !relayed && messages() == 0 && changes.isEmpty() && shared.isEmpty();
  }

  long direct() {
    return direct;
  }

  long messages() {
    return direct + alongOutEdges + alongInEdges;
  }

  long broadcastEdges(Direction direction) {
    return direction == Direction.OUT ? alongOutEdges : alongInEdges;
  }
}
