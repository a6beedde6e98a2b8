package io.cruet.worker.internal.route;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.Pusher;
import io.cruet.worker.internal.message.SenderList;
import org.jspecify.annotations.Nullable;

/**
 * The route for sparse supersteps: each sender's word goes along its own edges. A small frontier
 * stays on one thread, and is combined straight into the inbox. A large one is shared among the
 * threads, whose outboxes are then folded into the inbox a slice at a time, with no atomics.
 */
final class PushRoute implements MessageRoute {
  /**
   * Up to this many edges, one thread that delivers directly beats several that go through
   * outboxes.
   */
  private static final int MAX_DIRECT_EDGES = 1 << 15;

  /** A message costs more through an outbox, so up to this many threads deliver directly. */
  private static final int MAX_DIRECT_THREADS = 2;

  private static final int SENDERS_PER_TASK = 32;
  private static final int SENDERS_PER_BATCH = 256;

  private final JobContext job;
  private final ComputeThreads threads;
  private final Worklist work;

  /** Null if the partition's messages to itself must go through the store. */
  private final @Nullable Inbox ownInbox;

  PushRoute(JobContext job, ComputeThreads threads, Worklist work, @Nullable Inbox ownInbox) {
    this.job = job;
    this.threads = threads;
    this.work = work;
    this.ownInbox = ownInbox;
  }

  @Override
  public void send(Broadcasts broadcasts) {
    Direction direction = broadcasts.direction;
    job.messages().counters().note(Counter.PUSHED_STEPS);
    job.graph().edges(direction); // Any building is done now, with all cores.
    if (ownInbox != null
        && (broadcasts.edges() <= MAX_DIRECT_EDGES || job.pool().size() <= MAX_DIRECT_THREADS)) {
      deliver(broadcasts, ownInbox);
      return;
    }
    if (broadcasts.bufferedEdges > 0) {
      BroadcastBuffer buffer = broadcasts.buffer();
      work.visit((thread, group) -> buffer.push(group, thread.outbox()));
    }
    pushInParallel(broadcasts.list, direction);
  }

  private void deliver(Broadcasts broadcasts, Inbox inbox) {
    Pusher pusher = threads.outboxOf(0).pusher(broadcasts.direction);
    SenderList senders = broadcasts.list;

    pusher.deliver(senders, inbox);
    if (broadcasts.bufferedEdges > 0) {
      BroadcastBuffer buffer = broadcasts.buffer();
      for (int i = 0; i < work.size(); i++) {
        buffer.moveTo(senders, work.group(i));
        if (senders.size() >= SENDERS_PER_BATCH || i == work.size() - 1) {
          job.cancellation().check();
          pusher.locate(senders);
          pusher.deliver(senders, inbox);
        }
      }
    }
    job.messages().counters().note(Counter.SHORTCUT_STEPS);
  }

  private void pushInParallel(SenderList senders, Direction direction) {
    job.pool()
        .forRangesOnDemand(
            senders.size(),
            SENDERS_PER_TASK,
            (thread, from, to) -> {
              Pusher pusher = threads.outboxOf(thread).pusher(direction);
              for (int i = from; i < to; i++) {
                pusher.add(senders.id(i), senders.word(i));
              }
              pusher.flush();
            });
  }
}
