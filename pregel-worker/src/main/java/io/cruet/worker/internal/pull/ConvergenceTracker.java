package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;

/**
 * SLFE's <em>finish early</em>. Once a vertex's combined mail has stayed the same, to a float's
 * precision, for more supersteps than the graph's guidance says that news needs to reach it, it
 * gets that mail again with no pull. Threads may call at once if they keep to different groups.
 */
public final class ConvergenceTracker {
  private final StoredGraph graph;

  // By id.
  private long[] last = {};
  private int[] patience = {};
  private int[] calmFor = {};

  /** By group. */
  private long[] settled = {};

  private boolean inForce;

  public ConvergenceTracker(StoredGraph graph) {
    this.graph = graph;
  }

  /**
   * Starts a superstep. What is known is dropped unless every edge carries a broadcast, to the same
   * vertices in the same phase as before.
   */
  public void begin(boolean everyEdge, boolean asBefore) {
    if (everyEdge && (!inForce || !asBefore)) {
      int vertices = graph.vertexCount();
      if (last.length == 0) {
        last = new long[vertices];
        patience = new int[vertices];
        try (BlockCursor<int[]> guidance = graph.layouts().guidance().cursor()) {
          guidance.copy(0, patience, 0, vertices);
        }
      }
      calmFor = new int[vertices];
      settled = new long[(vertices + 63) >>> 6];
    }
    inForce = everyEdge;
  }

  public boolean isInForce() {
    return inForce;
  }

  public long settledAmong(int groupStart, long among) {
    return settled[groupStart >>> 6] & among;
  }

  /**
   * Notes the totals that have been pulled, by place in the group, and fills in those that are
   * repeated.
   */
  public void follow(int groupStart, long pulled, long repeated, long[] totals) {
    for (long rest = repeated; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      totals[place] = last[groupStart + place];
    }
    long now = repeated;
    for (long rest = pulled; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      int id = groupStart + place;
      calmFor[id] =
          (float) Double.longBitsToDouble(totals[place])
                  == (float) Double.longBitsToDouble(last[id])
              ? calmFor[id] + 1
              : 0;
      last[id] = totals[place];
      now |= calmFor[id] > Math.max(1, patience[id]) ? rest & -rest : 0;
    }
    settled[groupStart >>> 6] = (settled[groupStart >>> 6] & ~pulled) | now;
  }
}
