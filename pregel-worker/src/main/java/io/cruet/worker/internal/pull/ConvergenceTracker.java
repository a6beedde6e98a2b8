package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;

/**
 * SLFE's <em>finish early</em>. Once a vertex's combined message has stayed the same, to a float's
 * precision, for long enough, it gets that message again with no pull. Long enough is more
 * supersteps than a change needs to reach the vertex, by the graph's guidance, which comes from one
 * breadth-first pass. Threads may call at once if they keep to different groups.
 */
public final class ConvergenceTracker {
  private final StoredGraph graph;

  // Indexed by id: the last message, how long it must stay the same, and how long it has.
  private long[] last = {};
  private int[] requiredSupersteps = {};
  private int[] unchangedFor = {};

  /** For each group, a bit for each vertex whose message has converged. */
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
        requiredSupersteps = new int[vertices];
        try (BlockCursor<int[]> guidance = graph.layouts().guidance().cursor()) {
          guidance.copy(0, requiredSupersteps, 0, vertices);
        }
      }
      unchangedFor = new int[vertices];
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
   * Notes the totals that have been pulled, by position in the group, and fills in the last message
   * of each vertex in {@code repeated}.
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
      unchangedFor[id] =
          (float) Double.longBitsToDouble(totals[place])
                  == (float) Double.longBitsToDouble(last[id])
              ? unchangedFor[id] + 1
              : 0;
      last[id] = totals[place];
      now |= unchangedFor[id] > Math.max(1, requiredSupersteps[id]) ? rest & -rest : 0;
    }
    settled[groupStart >>> 6] = (settled[groupStart >>> 6] & ~pulled) | now;
  }
}
