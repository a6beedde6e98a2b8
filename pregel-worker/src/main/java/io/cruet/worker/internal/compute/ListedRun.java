package io.cruet.worker.internal.compute;

import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.SenderList;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * What the loop over a list of vertices reads and writes.
 *
 * @param outward takes the broadcasts along out-edges
 * @param inward takes the broadcasts along in-edges
 * @param stillAwake takes the vertices that do not vote to halt. They are not marked as awake until
 *     the whole list has run, so that one which is listed twice runs once. Once it has an entry, it
 *     also takes the complement of each id that halts, because a vertex may run again in local
 *     rounds, and its last vote counts
 */
record ListedRun(
    VertexState state,
    Inbox inbox,
    SenderList outward,
    SenderList inward,
    IntArrayList stillAwake) {
  /** Marks the vertices that have stayed awake. No thread may be at work on the partition. */
  void wakeSurvivors() {
    for (int i = 0; i < stillAwake.size(); i++) {
      int vertex = stillAwake.getInt(i);
      if (vertex >= 0) {
        state.wake(vertex);
      } else {
        state.halt(~vertex, false);
      }
    }
    stillAwake.clear();
  }
}
