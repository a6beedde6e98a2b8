package io.cruet.worker.internal.route;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.OutboxRef;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.exchange.MessageExchange;
import io.cruet.worker.internal.exchange.RowWriter;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends a partition's mail on its way at the end of a superstep: into its row, or by a shortcut if
 * nobody else will ever read it.
 */
public final class MessageDispatcher {
  private final JobContext job;
  private final MessageExchange office;
  private final ComputeThreads threads;
  private final VertexState state;
  private final Worklist work;
  private final Inbox inbox;
  private final RowWriter row;
  private final Map<Direction, Long> edges = new EnumMap<>(Direction.class);

  /**
   * Whether its mail to itself may bypass the store. Recovery would need it there, and the annex
   * outgrows its inbox.
   */
  private final boolean shortcut;

  public MessageDispatcher(
      PartitionAttempt attempt,
      JobContext job,
      ComputeThreads threads,
      VertexState state,
      Worklist work,
      Inbox inbox,
      RowWriter row) {
    this.job = job;
    this.office = job.office();
    this.threads = threads;
    this.state = state;
    this.work = work;
    this.inbox = inbox;
    this.row = row;
    this.shortcut =
        job.plan().strategy().allows(Technique.SHORTCUT)
            && !job.plan().versioned()
            && !attempt.isAnnex();
    for (Direction direction : Direction.values()) {
      edges.put(
          direction,
          attempt.isAnnex()
              ? 0
              : job.graph().edgesIn(direction, state.span.start(), state.span.end()));
    }
  }

  public long edges(Direction direction) {
    return requireNonNull(edges.get(direction));
  }

  /**
   * Returns the row, or null if there is nothing to post. The work list must still have every group
   * that has broadcast.
   */
  public @Nullable OutboxRef post(int superstep, SentMessages sent, long awake) {
    if (sent.isEmpty()) {
      return null;
    }
    int vertices = state.span.end() - state.span.start();
    List<RowWriter.Pulled> pulled = new ArrayList<>();
    if (sent.direct() > 0) {
      office.counters().note(WorkCounters.Counter.PUSHED_STEPS);
    }
    for (Direction direction : Direction.values()) {
      long active = sent.broadcastEdges(direction);
      if (active > 0) {
        BroadcastBuffer broadcasts = state.broadcasts(direction);
        RouteChooser.Route route =
            job.chooser()
                .choose(
                    direction,
                    active,
                    edgesToPull(direction, active),
                    vertices,
                    2 * awake > vertices);
        if (route == RouteChooser.Route.PULL) {
          pull(broadcasts, active, pulled);
        } else if (route == RouteChooser.Route.PUSH || !stream(broadcasts, direction)) {
          push(broadcasts, direction);
        }
      }
    }
    if (shortcut && office.combines() && inbox.takeOwn(state.due)) {
      office.counters().note(WorkCounters.Counter.SHORTCUT_STEPS);
    }
    return row.post(superstep, pulled, state.pages, sent.changes, sent.shared);
  }

  /**
   * Returns about how many edges a pull would cross, if other partitions are like this one. It
   * looks closely only where that may matter.
   */
  private long edgesToPull(Direction direction, long active) {
    long all = edges(direction);
    if (all == 0
        || !inbox.hasFinished()
        || active < all / 128
        || !job.plan().strategy().allows(Technique.EARLY_EXIT)) {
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

  private void pull(BroadcastBuffer broadcasts, long active, List<RowWriter.Pulled> pulled) {
    office.counters().note(WorkCounters.Counter.PULLED_STEPS);
    if (office.isAlone()) {
      office.adopt(broadcasts, active);
      office.counters().note(WorkCounters.Counter.SHORTCUT_STEPS);
    } else {
      pulled.add(new RowWriter.Pulled(broadcasts, active));
    }
  }

  private void push(BroadcastBuffer broadcasts, Direction direction) {
    office.counters().note(WorkCounters.Counter.PUSHED_STEPS);
    job.graph().edges(direction); // Any building is done now, with all cores.

    work.visit((computeThread, group) -> broadcasts.push(group, computeThread.outbox()));
    // They were counted when they were recorded.
    threads.all().forEach(computeThread -> computeThread.outbox().takePushed());
  }

  private boolean stream(BroadcastBuffer broadcasts, Direction direction) {
    boolean streamed =
        job.graph()
            .layouts()
            .sweep(
                job.pool(),
                direction,
                office.usesEdges(),
                (thread, vertices, neighbors, weights, count) -> {
                  job.cancellation().check();
                  threads.outboxOf(thread).stream(broadcasts, vertices, neighbors, weights, count);
                });
    if (streamed) {
      broadcasts.clear();
      office.counters().note(WorkCounters.Counter.STREAMED_STEPS);
    }
    return streamed;
  }
}
