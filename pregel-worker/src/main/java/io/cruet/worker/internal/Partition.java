package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Totals;
import io.cruet.protocol.internal.Version;
import io.cruet.worker.internal.mail.Broadcasts;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Outbox;
import io.cruet.worker.internal.mail.RowWriter;
import io.cruet.worker.internal.mail.Span;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One range of vertices. In a superstep it receives its column, computes, and posts its row. */
final class Partition implements AutoCloseable {
  /**
   * Gemini's threshold: pull once more than this share of a partition's edges carry a broadcast.
   */
  private static final double PULL_SHARE = 1.0 / 20;

  /** A pull that needs weights can never stop early, and breaks even only at this share. */
  private static final double WEIGHTED_PULL_SHARE = 1.0 / 6;

  /** The most groups, of 64 vertices each, that a thread takes at a time. */
  private static final int GRAIN = 32;

  private interface GroupTask {
    void run(Lane lane, int group);
  }

  private final Seat seat;
  private final JobContext job;
  private final Lanes lanes;
  private final Span span;
  private final VertexState state;
  private final Inbox inbox;
  private final RowWriter row;
  private final @Nullable StateJournal journal;
  private final Map<Direction, Long> edges = new EnumMap<>(Direction.class);

  /** The groups that the current pass visits, in order. */
  private final int[] work;

  private int workSize;

  /** The id after the last vertex that has been initialized. */
  private int known;

  /** The shared fields that added vertices have set, until the next row is posted. */
  private final LongArrayList admitted = new LongArrayList();

  /** Makes a partition, which takes over from one with a shorter span if that is given. */
  Partition(Seat seat, Span span, JobContext job, Lanes lanes, @Nullable Partition shorter) {
    this.seat = seat;
    this.job = job;
    this.lanes = lanes;
    this.span = span;
    this.state =
        new VertexState(seat.partition(), span, job, shorter == null ? null : shorter.state);
    this.inbox = job.office().newInbox(span);
    this.row = shorter == null ? job.office().newRowWriter(seat) : shorter.row;
    this.journal =
        shorter != null
            ? shorter.journal
            : job.plan().versioned() ? new StateJournal(seat, job, lanes) : null;
    this.known = shorter != null ? shorter.known : seat.isAnnex() ? span.start() : span.end();
    this.work = new int[span.groups()];
    for (Direction direction : Direction.values()) {
      edges.put(
          direction, seat.isAnnex() ? 0 : job.graph().edgesIn(direction, span.start(), span.end()));
    }
  }

  Span span() {
    return span;
  }

  /** Takes its vertices' state from the versions that have any of them. */
  void restore(List<Version> versions) {
    for (Version version : versions) {
      if (version.range().overlaps(seat.range())) {
        StateReader.restore(job, version, state, lanes.serializerOf(0));
        known = seat.isAnnex() ? version.range().end() : known;
      }
    }
  }

  /** Gives the vertices their first values. Its row has those of shared fields. */
  Report.Outcome initialize() {
    visitAll((lane, group) -> lane.initialize(group, span.start()));
    Row posted = post(-1, collect());
    return Report.Outcome.quiet(seat, lanes.takePartials(), posted, save());
  }

  /** Initializes and wakes the vertices that have been added since the last call. */
  void admit() {
    int from = known;
    known = job.topology().idLimit();
    if (from == known) {
      return;
    }
    workSize = 0;
    for (int id = from; id < known; id++) {
      state.touch(id);
      state.wake(id);
      if (id == from || id % 64 == 0) {
        work[workSize++] = (id - span.base()) >>> 6;
      }
    }
    lanes.nextTurn();
    visit((lane, group) -> lane.initialize(group, from));
    admitted.addAll(collect().shared);
  }

  Report.Outcome superstep(Step step) {
    long start = System.nanoTime() - job.graph().prepareNanos();
    try {
      inbox.receive(state.due);
      wake(step);
      job.office().awaitBoards();
      lanes.nextTurn();
      lanes.enter(0, state, inbox).hook(VertexProgram::beforeSuperstep);
      compute();
      lanes.enter(0, state, inbox).hook(VertexProgram::afterSuperstep);
      Traffic traffic = collect();
      Row posted = post(step.superstep(), traffic);
      OptionalLong level = OptionalLong.empty();
      for (Alarms alarms : state.alarms.all()) {
        level = alarms.lowest(level);
      }
      Version version = save();
      long busy = System.nanoTime() - job.graph().prepareNanos() - start;
      return new Report.Outcome(
          seat.partition(),
          seat.attempt(),
          state.countAwake(),
          traffic.messages(),
          level,
          busy,
          lanes.takePartials(),
          posted,
          version);
    } catch (RuntimeException | Error e) {
      throw job.blame(e, "while mail was being delivered in superstep " + step.superstep());
    }
  }

  private void wake(Step step) {
    if (journal != null) {
      journal.noteWaking(step);
    }
    if (step.wake() == Step.Wake.LEVEL) {
      state.alarms.all().forEach(alarms -> alarms.ring(step.level(), state::wake));
    } else if (step.wake() == Step.Wake.ALL) {
      state.alarms.all().forEach(Alarms::clear);
      for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
        state.awake[group] = span.members(group);
        state.due[group >>> 6] |= 1L << group;
      }
    }
  }

  /** Runs the vertices that are due. */
  private void compute() {
    if (job.office().isPulling()) {
      listAllGroups();
    } else {
      listDueGroups();
    }
    visit(Lane::compute);
    for (int i = 0; i < workSize; i++) {
      state.touched.addGroup(work[i]);
      if (state.awake[work[i]] != 0) {
        state.due[work[i] >>> 6] |= 1L << work[i];
      }
    }
  }

  private @Nullable Version save() {
    return journal == null || known == span.start()
        ? null
        : new Version(new Range(span.start(), known), journal.save(state));
  }

  private Traffic collect() {
    Traffic traffic = new Traffic();
    traffic.shared.addAll(admitted);
    admitted.clear();
    lanes.all().forEach(lane -> lane.finishSending(traffic));
    return traffic;
  }

  private @Nullable Row post(int superstep, Traffic traffic) {
    if (traffic.isEmpty()) {
      return null;
    }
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
    return row.post(superstep, outboxes, pulled, state.pages, traffic.changes, traffic.shared);
  }

  private boolean shouldPull(Direction direction, long activeEdges) {
    return switch (job.plan().delivery()) {
      case PUSH -> false;
      case PULL -> true;
      case AUTO ->
          activeEdges
              > (job.office().usesEdges() ? WEIGHTED_PULL_SHARE : PULL_SHARE)
                  * (requireNonNull(edges.get(direction)) + span.end() - span.start());
    };
  }

  Report.Outcome publish(ResultWriter writer) {
    visitAll((lane, group) -> lane.publish(group, writer));
    lanes.all().forEach(Lane::finishPublishing);
    writer.finish(seat, state);
    return Report.Outcome.quiet(seat, Totals.NONE, null, null);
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
              job.stop().check();
              Lane lane = lanes.enter(thread, state, inbox);
              for (int i = from; i < to; i++) {
                task.run(lane, work[i]);
              }
            });
    lanes.all().forEach(Lane::unpin);
  }

  private void listAllGroups() {
    Arrays.fill(state.due, 0);
    workSize = 0;
    for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
      work[workSize++] = group;
    }
  }

  private void listDueGroups() {
    long[] due = state.due;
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
    if (journal != null) {
      journal.close();
    }
  }
}
