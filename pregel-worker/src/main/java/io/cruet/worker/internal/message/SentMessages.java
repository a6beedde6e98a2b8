package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.Direction;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Counts what a partition has sent in a superstep, and holds the updates that every worker must
 * get. A broadcast counts once for each edge.
 */
public final class SentMessages {
  /** Requests to change the graph. */
  public final LongArrayList changes = new LongArrayList();

  /** New values of shared fields. */
  public final LongArrayList shared = new LongArrayList();

  private long direct;

  // Broadcasts that have yet to take a route, along out-edges and then along in-edges.
  private final long[] buffered = new long[2];
  private final long[] listed = new long[2];

  /** Counts messages that are in an outbox or an inbox already. */
  public void addDirect(long messages) {
    direct += messages;
  }

  /**
   * Counts the edges of broadcasts that wait in the partition's buffer, and of those that wait in
   * its list.
   */
  public void addBroadcasts(Direction direction, long bufferedEdges, long listedEdges) {
    buffered[indexOf(direction)] += bufferedEdges;
    listed[indexOf(direction)] += listedEdges;
  }

  private static int indexOf(Direction direction) {
    return direction == Direction.OUT ? 0 : 1;
  }

  public long direct() {
    return direct;
  }

  public long bufferedEdges(Direction direction) {
    return buffered[indexOf(direction)];
  }

  public long listedEdges(Direction direction) {
    return listed[indexOf(direction)];
  }

  public long messages() {
    return direct + buffered[0] + buffered[1] + listed[0] + listed[1];
  }
}
