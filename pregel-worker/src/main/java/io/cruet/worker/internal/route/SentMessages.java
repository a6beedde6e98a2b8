package io.cruet.worker.internal.route;

import io.cruet.graph.internal.storage.layout.Direction;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** What a partition has to post after a superstep. A broadcast counts once for each edge. */
public final class SentMessages {
  public final LongArrayList changes = new LongArrayList();
  public final LongArrayList shared = new LongArrayList();

  private boolean relayed;
  private long direct;
  private long alongOutEdges;
  private long alongInEdges;

  /** Returns that of a gather, whose mail was counted when it was first sent. */
  public static SentMessages relayed() {
    SentMessages sent = new SentMessages();
    sent.relayed = true;
    return sent;
  }

  /** Counts messages that are in an outbox already. */
  public void addDirect(long messages) {
    direct += messages;
  }

  /** Counts broadcasts that are still to be pushed or pulled. */
  public void addBroadcasts(Direction direction, long edges) {
    alongOutEdges += direction == Direction.OUT ? edges : 0;
    alongInEdges += direction == Direction.IN ? edges : 0;
  }

  boolean isEmpty() {
    return !relayed && messages() == 0 && changes.isEmpty() && shared.isEmpty();
  }

  long direct() {
    return direct;
  }

  public long messages() {
    return direct + alongOutEdges + alongInEdges;
  }

  long broadcastEdges(Direction direction) {
    return direction == Direction.OUT ? alongOutEdges : alongInEdges;
  }
}
