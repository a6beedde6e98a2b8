package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetReader;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.function.DoubleToLongFunction;

/**
 * Pushes broadcasts along the edges of one direction, for one thread: into its outbox, into an
 * inbox, or into a priority queue.
 */
public final class Pusher {
  /** Senders wait until there are this many, so that the cache misses on their edges overlap. */
  private static final int WAITING_SENDERS = 128;

  private final MessageLoops loops;
  private final Outbox outbox;
  private final OffsetReader offsets;
  private final EdgeReader edges;
  private final MessageBatch batch;
  private final int vertices;
  private final SenderList waiting = new SenderList();

  Pusher(StoredGraph graph, Direction direction, MessageLoops loops, Outbox outbox) {
    this.loops = loops;
    this.outbox = outbox;
    this.offsets = new OffsetReader(graph.offsets(direction));
    this.edges = graph.edges(direction).reader(loops.usesEdges());
    this.batch = new MessageBatch(edges, loops);
    this.vertices = graph.vertexCount();
  }

  /** Puts a message in the outbox for each of a vertex's edges, at the latest in {@link #flush}. */
  public void add(int vertex, long word) {
    waiting.add(vertex, word);
    if (waiting.size() == WAITING_SENDERS) {
      flush();
    }
  }

  public void flush() {
    if (waiting.size() > 0) {
      outbox.countPushed(locate(waiting));
      waiting.prefetch(edges);
      while (batch.fillFrom(waiting)) {
        for (int i = 0; i < batch.size; i++) {
          outbox.add(batch.targets[i], batch.words[i]);
        }
      }
    }
  }

  /** Looks up the senders' edges, and returns how many they are. */
  public long locate(SenderList senders) {
    return senders.locate(offsets);
  }

  /**
   * Combines the broadcasts of senders that have been located straight into an inbox, and empties
   * the list. Messages for other partitions go to the outbox.
   */
  public void deliver(SenderList senders, Inbox inbox) {
    senders.prefetch(edges);
    while (batch.fillFrom(senders)) {
      keepOnly(inbox.span);
      if (inbox.hasFinished()) {
        batch.dropFor(inbox.finished, inbox.span.base());
      }
      inbox.reserve(batch.size);
      loops.deliver(batch, inbox);
    }
  }

  /**
   * Offers the senders' broadcasts to a priority queue, empties the list, and returns how many
   * edges they crossed. Messages for other partitions go to the outbox.
   */
  public long relax(SenderList senders, PriorityInbox queue, DoubleToLongFunction priority) {
    long crossed = locate(senders);
    senders.prefetch(edges);
    while (senders.next < senders.size) {
      loops.pickImproving(senders, edges, queue.inbox, batch);
      keepOnly(queue.inbox.span);
      loops.offer(batch, queue, priority);
    }
    senders.clear();
    outbox.countPushed(crossed);
    return crossed;
  }

  private void keepOnly(VertexSpan span) {
    if (span.end() - span.start() < vertices) {
      batch.sendAwayOutside(span, outbox);
    }
  }

  void unpin() {
    offsets.close();
    edges.close();
  }
}
