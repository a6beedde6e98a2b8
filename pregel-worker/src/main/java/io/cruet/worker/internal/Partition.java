package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.layout.Direction;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.worker.internal.mail.Broadcasts;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Outbox;
import io.cruet.worker.internal.mail.RowWriter;
import io.cruet.worker.internal.mail.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** One range of vertices. In a superstep it receives its column, computes, and posts its row. */
final class Partition implements AutoCloseable {
  /**
   * Gemini's threshold: pull once more than this share of a partition's edges carry a broadcast.
   */
  private static final double PULL_SHARE = 1.0 / 20;

  /** The most groups, of 64 vertices each, that a thread takes at a time. */
  private static final int GRAIN = 32;

  private interface GroupTask {
    void run(Lane lane, int group);
  }

  private final int number;
  private final JobContext job;
  private final Lanes lanes;
  private final Span span;
  private final VertexState state;
  private final Inbox inbox;
  private final RowWriter row;
  private final Map<Direction, Long> edges = new EnumMap<>(Direction.class);

  /** A bit for each group with a vertex that is awake or has mail. It keeps sparse steps cheap. */
  private final long[] due;

  /** The groups that the current pass visits, in order. */
  private final int[] work;

  private int workSize;

  Partition(int number, JobContext job, Lanes lanes) {
    Range range = job.plan().ranges().get(number);
    this.number = number;
    this.job = job;
    this.lanes = lanes;
    this.span = new Span(range.start(), range.end());
    this.state = new VertexState(number, span, job.usesObjects(), job.arrays());
    this.inbox = job.office().newInbox(span);
    this.row = job.office().newRowWriter(number);
    this.due = new long[(span.groups() + 63) >>> 6];
    this.work = new int[span.groups()];
    for (Direction direction : Direction.values()) {
      edges.put(direction, job.graph().edgesIn(direction, span.start(), span.end()));
    }
  }

  void initialize() {
    visitAll(Lane::initialize);
  }

  Report.Outcome superstep(Directive.Go go) {
    long start = System.nanoTime() - job.graph().prepareNanos();
    try {
      inbox.receive(due);
      long awake = compute(go.superstep() == 0 || go.wakeAll());
      Traffic traffic = new Traffic();
      lanes.all().forEach(lane -> lane.finishSending(traffic));
      Row posted = traffic.messages() == 0 ? null : post(go.superstep(), traffic);
      long busy = System.nanoTime() - job.graph().prepareNanos() - start;
      return new Report.Outcome(number, awake, traffic.messages(), busy, posted);
    } catch (RuntimeException | Error e) {
      throw job.blame(e, "while mail was being delivered in superstep " + go.superstep());
    }
  }

  /** Runs the vertices that are due, and returns how many stay awake. */
  private long compute(boolean wakeAll) {
    if (wakeAll || job.office().isPulling()) {
      listAllGroups();
    } else {
      listDueGroups();
    }
    for (int i = 0; wakeAll && i < workSize; i++) {
      state.awake[work[i]] = span.members(work[i]);
    }
    lanes.nextTurn();
    visit(Lane::compute);
    long awake = 0;
    for (int i = 0; i < workSize; i++) {
      long bits = state.awake[work[i]];
      if (bits != 0) {
        awake += Long.bitCount(bits);
        due[work[i] >>> 6] |= 1L << work[i];
      }
    }
    return awake;
  }

  private Row post(int superstep, Traffic traffic) {
    List<RowWriter.Pulled> pulled = new ArrayList<>();
    for (Direction direction : Direction.values()) {
      long active = traffic.broadcastEdges(direction);
      if (active > 0 && shouldPull(direction, active)) {
        pulled.add(new RowWriter.Pulled(state.broadcasts(direction), active));
      } else if (active > 0) {
        Broadcasts broadcasts = state.broadcasts(direction);
        job.graph().edges(direction); // Any building is done now, with all cores.
        visit((lane, group) -> broadcasts.push(group, lane.outbox()));
      }
    }
    List<Outbox> outboxes = new ArrayList<>();
    lanes.all().forEach(lane -> outboxes.add(lane.outbox()));
    return row.post(superstep, outboxes, pulled, state.pages);
  }

  private boolean shouldPull(Direction direction, long activeEdges) {
    return switch (job.plan().delivery()) {
      case PUSH -> false;
      case PULL -> true;
      case AUTO ->
          activeEdges
              > PULL_SHARE * (requireNonNull(edges.get(direction)) + span.end() - span.start());
    };
  }

  void publish(ResultWriter writer) {
    visitAll((lane, group) -> lane.publish(group, writer));
    lanes.all().forEach(Lane::finishPublishing);
    writer.writePayload(number, state.pages);
  }

  private void visitAll(GroupTask task) {
    listAllGroups();
    lanes.nextTurn();
    visit(task);
  }

  private void visit(GroupTask task) {
    job.team()
        .forRangesOnDemand(
            workSize,
            GRAIN,
            (thread, from, to) -> {
              Lane lane = lanes.enter(thread, state, inbox);
              for (int i = from; i < to; i++) {
                task.run(lane, work[i]);
              }
            });
    lanes.all().forEach(Lane::unpin);
  }

  private void listAllGroups() {
    Arrays.fill(due, 0);
    workSize = 0;
    for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
      work[workSize++] = group;
    }
  }

  private void listDueGroups() {
    workSize = 0;
    for (int i = 0; i < due.length; i++) {
      for (long groups = due[i]; groups != 0; groups &= groups - 1) {
        work[workSize++] = i << 6 | Long.numberOfTrailingZeros(groups);
      }
      due[i] = 0;
    }
  }

  @Override
  public void close() {
    row.close();
  }
}
