package io.cruet.worker.internal.route;

import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.exchange.RowWriter;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import org.jspecify.annotations.Nullable;

/**
 * Sends a partition's messages on their way at the end of a superstep, by the routes that the
 * {@link RouteChooser} picks.
 */
public final class MessageDispatcher {
  private final JobContext job;
  private final MessageContext context;
  private final VertexState state;
  private final PartitionMessages messages;
  private final Inbox inbox;

  /**
   * Whether its messages to itself go to its inbox directly. Those of the partition of added
   * vertices never do, because that can grow beyond its inbox.
   */
  private final boolean shortcut;

  private final boolean skipsFinished;
  private final long outEdges;
  private final long inEdges;

  private final MessageRoute denseRoute;
  private final MessageRoute push;
  private final MessageRoute edgeArray;
  private final ExchangeRoute exchange;

  public MessageDispatcher(
      PartitionAttempt attempt,
      JobContext job,
      ComputeThreads threads,
      VertexState state,
      Worklist work,
      PartitionMessages messages,
      RowWriter row) {
    ExecutionStrategy strategy = job.plan().strategy();
    VertexSpan span = state.span;
    this.job = job;
    this.context = job.messages();
    this.state = state;
    this.messages = messages;
    this.inbox = messages.inbox();
    this.shortcut = strategy.allows(Technique.SHORTCUT) && context.combines() && !attempt.isAnnex();
    this.skipsFinished = strategy.allows(Technique.EARLY_EXIT);
    this.outEdges =
        attempt.isAnnex() ? 0 : job.graph().edgesIn(Direction.OUT, span.start(), span.end());
    this.inEdges =
        attempt.isAnnex() ? 0 : job.graph().edgesIn(Direction.IN, span.start(), span.end());
    this.exchange = new ExchangeRoute(context, row);
    this.denseRoute =
        context.broadcastsBypassStore() ? new PullRoute(context, job.tables()) : exchange;
    this.push = new PushRoute(job, threads, work, shortcut ? inbox : null);
    this.edgeArray = new EdgeArrayRoute(job, threads);
  }

  /**
   * Sends everything, and returns the row that it wrote, or null if it wrote none. The work list
   * must still have every group that has broadcast.
   *
   * @param awake how many vertices have not voted to halt
   */
  public @Nullable RowRef dispatch(int superstep, SentMessages sent, long awake) {
    if (sent.direct() > 0) {
      context.counters().note(Counter.PUSHED_STEPS);
    }
    send(messages.outward(), sent, awake);
    send(messages.inward(), sent, awake);
    boolean outboxesUsed = false;
    for (Outbox outbox : context.outboxes()) {
      outboxesUsed |= outbox.endSuperstep();
    }
    if (outboxesUsed && shortcut && inbox.takeOwn()) {
      context.counters().note(Counter.SHORTCUT_STEPS);
    }
    if (context.broadcastsBypassStore() && !sent.shared.isEmpty()) {
      job.sharedFields().defer(sent.shared);
    }
    return exchange.finish(superstep, outboxesUsed, state.pages, sent);
  }

  private void send(Broadcasts broadcasts, SentMessages sent, long awake) {
    Direction direction = broadcasts.direction;
    broadcasts.bufferedEdges = sent.bufferedEdges(direction);
    broadcasts.listedEdges = sent.listedEdges(direction);
    long active = broadcasts.edges();
    if (active > 0) {
      int vertices = state.span.end() - state.span.start();
      MessageRoute route =
          switch (job.chooser()
              .choose(
                  direction,
                  active,
                  edgesToPull(direction, active),
                  vertices,
                  2 * awake > vertices)) {
            case PULL -> denseRoute;
            case PUSH -> push;
            case EDGE_ARRAY -> edgeArray;
          };
      route.send(broadcasts);
    }
    broadcasts.list.clear();
  }

  private long edges(Direction direction) {
    return direction == Direction.OUT ? outEdges : inEdges;
  }

  /**
   * Returns about how many edges a pull would cross, if other partitions are like this one. It
   * looks closely only where that may matter.
   */
  private long edgesToPull(Direction direction, long active) {
    long all = edges(direction);
    if (all == 0 || !inbox.hasFinished() || active < all / 128 || !skipsFinished) {
      return all;
    }
    VertexSpan span = state.span;
    double share = 0;
    try (BlockCursor<long[]> offsets = job.graph().offsets(direction.reverse()).cursor()) {
      long start = BlockCursor.longAt(offsets, span.start());
      long total = Math.max(1, edges(direction.reverse()));
      for (int group = span.firstGroup(); group < span.groups(); group++) {
        long end = BlockCursor.longAt(offsets, span.last(group));
        share += (double) (end - start) * Long.bitCount(~state.finished[group]) / Long.SIZE / total;
        start = end;
      }
    }
    return (long) (share * all);
  }
}
