package io.cruet.worker.internal.route;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.message.Outbox;

/**
 * One thread's pushing of broadcasts in one direction. Senders wait in a short queue, so that the
 * cache misses on their first edges overlap.
 */
public final class Pusher {
  private static final int QUEUE = 128;

  private final MessageLoops rules;
  private final Outbox outbox;
  private final BlockCursor<long[]> offsets;
  private final EdgeCursor edges;
  private final int[] senders = new int[QUEUE];
  private final long[] words = new long[QUEUE];
  private final long[] starts = new long[QUEUE];
  private final long[] ends = new long[QUEUE];
  private int count;

  /** Keeps the compiler from dropping the reads that only fetch cache lines. */
  int warmth;

  public Pusher(StoredGraph graph, Direction direction, MessageLoops rules, Outbox outbox) {
    this.rules = rules;
    this.outbox = outbox;
    this.offsets = graph.offsets(direction).cursor();
    this.edges = graph.edges(direction).cursor(rules.usesEdges());
  }

  public void add(int vertex, long word) {
    senders[count] = vertex;
    words[count] = word;
    if (++count == QUEUE) {
      flush();
    }
  }

  public void flush() {
    int waiting = count;
    if (waiting > 0) {
      count = 0;
      long crossed = 0;
      for (int i = 0; i < waiting; i++) {
        starts[i] = BlockCursor.longAt(offsets, senders[i]);
        ends[i] = BlockCursor.longAt(offsets, senders[i] + 1L);
        crossed += ends[i] - starts[i];
      }
      int sum = 0;
      for (int i = 0; i < waiting; i++) {
        sum +=
            starts[i] < ends[i] ? edges.neighborAt(starts[i]) + (int) edges.weightAt(starts[i]) : 0;
      }
      warmth = sum;
      rules.push(words, starts, ends, waiting, edges, outbox);
      outbox.countPushed(crossed);
    }
  }

  public void unpin() {
    offsets.close();
    edges.close();
  }
}
