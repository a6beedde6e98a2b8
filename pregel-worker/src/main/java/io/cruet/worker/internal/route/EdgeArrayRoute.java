package io.cruet.worker.internal.route;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.state.VertexSpan;

/**
 * The route for a graph whose edges have not been sorted: one pass over all of them puts a message
 * in an outbox for each that leaves a sender.
 */
final class EdgeArrayRoute implements MessageRoute {
  private final JobContext job;
  private final ComputeThreads threads;

  private final PerThread<Scratch> scratch;

  /**
   * One thread's room for the edges of a batch that carry a broadcast, and for the words on them.
   */
  private static final class Scratch {
    int[] edges = {};
    long[] words = {};
  }

  EdgeArrayRoute(JobContext job, ComputeThreads threads) {
    this.job = job;
    this.threads = threads;
    this.scratch = new PerThread<>(job.pool(), thread -> new Scratch());
  }

  @Override
  public void send(Broadcasts broadcasts) {
    BroadcastBuffer buffer = broadcasts.inBuffer();
    job.graph()
        .layouts()
        .sweep(
            job.pool(),
            broadcasts.direction,
            job.messages().usesEdges(),
            (thread, vertices, neighbors, weights, count) -> {
              job.cancellation().check();
              Scratch carried = scratch.get(thread);
              int found = pick(buffer, vertices, count, carried);
              Outbox outbox = threads.outboxOf(thread);
              MessageLoops loops = job.messages().loops();
              for (int i = 0; i < found; i++) {
                int edge = carried.edges[i];
                outbox.add(
                    neighbors[edge],
                    loops.usesEdges()
                        ? loops.alongEdge(carried.words[i], weights[edge])
                        : carried.words[i]);
              }
            });
    buffer.clear();
    job.messages().counters().note(Counter.STREAMED_STEPS);
  }

  /** Finds the edges that leave a sender, and its word for each, and returns how many there are. */
  private static int pick(BroadcastBuffer buffer, int[] vertices, int count, Scratch into) {
    if (into.edges.length < count) {
      into.edges = new int[count];
      into.words = new long[count];
    }
    VertexSpan span = buffer.span;
    int found = 0;
    for (int i = 0; i < count; i++) {
      if (vertices[i] >= span.start() && vertices[i] < span.end()) {
        into.edges[found] = i;
        found += (int) (buffer.senders[(vertices[i] - span.base()) >>> 6] >>> vertices[i]) & 1;
      }
    }
    for (int i = 0; i < found; i++) {
      into.words[i] = buffer.words[vertices[into.edges[i]] - span.base()];
    }
    return found;
  }
}
