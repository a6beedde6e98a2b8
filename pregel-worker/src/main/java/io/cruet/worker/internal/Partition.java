package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.EdgeLayouts;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.vertexcut.EdgePartition;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.OutboxRef;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.StateVersion;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.worker.internal.mail.Gather;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.RowWriter;
import io.cruet.worker.internal.mail.Span;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One range of vertices. In a superstep it receives its column, computes, and posts its row. */
final class Partition implements AutoCloseable {
  private final PartitionAttempt attempt;
  private final JobContext job;
  private final Lanes lanes;
  private final Span span;
  private final VertexState state;
  private final Inbox inbox;
  private final RowWriter row;
  private final Worklist work;
  private final Dispatch dispatch;
  private final @Nullable StateJournal journal;
  private final @Nullable LocalRounds rounds;

  /** Its edges under a vertex cut, from the first gather on. */
  private @Nullable EdgePartition part;

  /** The id after the last vertex that has been initialized. */
  private int known;

  /** The shared fields that added vertices have set, until the next row is posted. */
  private final LongArrayList admitted = new LongArrayList();

  /** Makes a partition, which takes over from one with a shorter span if that is given. */
  Partition(
      PartitionAttempt attempt,
      Span span,
      JobContext job,
      Lanes lanes,
      @Nullable Partition shorter) {
    this.attempt = attempt;
    this.job = job;
    this.lanes = lanes;
    this.span = span;
    this.state =
        new VertexState(attempt.partition(), span, job, shorter == null ? null : shorter.state);
    this.inbox = job.office().newInbox(span, state.finished);
    this.row = shorter == null ? job.office().newRowWriter(attempt) : shorter.row;
    this.work = new Worklist(job, lanes, state, inbox);
    this.dispatch = new Dispatch(attempt, job, lanes, state, work, inbox, row);
    this.journal =
        shorter != null
            ? shorter.journal
            : job.plan().versioned() ? new StateJournal(attempt, job, lanes) : null;
    this.rounds =
        job.plan().strategy().insistsOn(Technique.LOCAL_ROUNDS)
            ? new LocalRounds(job, lanes, state, inbox)
            : null;
    this.known = shorter != null ? shorter.known : attempt.isAnnex() ? span.start() : span.end();
  }

  Span span() {
    return span;
  }

  /** Takes its vertices' state from the versions that have any of them. */
  void restore(List<StateVersion> versions) {
    for (StateVersion version : versions) {
      if (version.range().overlaps(attempt.range())) {
        StateReader.restore(job, version, state, lanes.serializerOf(0));
        known = attempt.isAnnex() ? version.range().end() : known;
      }
    }
    if (Arrays.stream(state.finished).anyMatch(group -> group != 0)) {
      inbox.noteFinished();
    }
  }

  /** Gives the vertices their first values. Its row has those of shared fields. */
  WorkerReport.Outcome initialize() {
    visitAll((lane, group) -> lane.initialize(group, span.start()));
    OutboxRef posted = dispatch.post(-1, collect(), 0);
    return WorkerReport.Outcome.quiet(attempt, lanes.takePartials(), posted, save());
  }

  /** Initializes and wakes the vertices that have been added since the last call. */
  void admit() {
    int from = known;
    known = job.topology().idLimit();
    if (from == known) {
      return;
    }
    work.clear();
    for (int id = from; id < known; id++) {
      state.touch(id);
      state.wake(id);
      if (id == from || id % 64 == 0) {
        work.add((id - span.base()) >>> 6);
      }
    }
    lanes.nextTurn();
    work.visit((lane, group) -> lane.initialize(group, from));
    admitted.addAll(collect().shared);
  }

  /** Runs a superstep, or the gather before one. */
  WorkerReport.Outcome step(Step step) {
    EdgeLayouts layouts = job.graph().layouts();
    long start = System.nanoTime() - layouts.buildNanos();
    try {
      inbox.receive(state.due);
      job.office().awaitBoards();
      Traffic traffic = step.kind() == Step.Kind.GATHER ? gather() : superstep(step);
      long awake = state.countAwake();
      OutboxRef posted = dispatch.post(step.superstep(), traffic, awake);
      StateVersion version = save();
      WorkCounters counters = new WorkCounters();
      job.office().counters().drainTo(counters);
      return new WorkerReport.Outcome(
          attempt.partition(),
          attempt.attempt(),
          awake,
          traffic.messages(),
          state.lowestAlarm(),
          System.nanoTime() - layouts.buildNanos() - start,
          counters,
          lanes.takePartials(),
          posted,
          version);
    } catch (RuntimeException | Error e) {
      throw job.blame(e, "while mail was being delivered in superstep " + step.number());
    }
  }

  private Traffic superstep(Step step) {
    wake(step);
    lanes.nextTurn(step.level(), Set.of());
    lanes.enter(0, state, inbox).hook(VertexProgram::beforeSuperstep);
    DenseStep dense =
        job.offload != null
                && job.office().isPulling()
                && !attempt.isAnnex()
                && span.start() < span.end()
                && !job.topology().isChanged()
            ? new DenseStep(job, step, state, inbox, work)
            : null;
    if (dense == null) {
      compute(step);
    } else {
      offload(dense);
    }
    lanes.enter(0, state, inbox).hook(VertexProgram::afterSuperstep);
    Traffic traffic = collect();
    if (dense != null) {
      dense.report(traffic);
    }
    return traffic;
  }

  /**
   * Passes the broadcasts over its part of the edges. Its other mail goes round once more, to
   * arrive with the partial results.
   */
  private Traffic gather() {
    inbox.forward(state.due, lanes.outboxOf(0));
    if (!attempt.isAnnex()) {
      part =
          part != null
              ? part
              : new EdgePartition(
                  job.graph(),
                  job.namespace(),
                  attempt.partition(),
                  job.office().usesEdges(),
                  job.cancellation()::check);
      new Gather(job.office(), part).run(lanes::outboxOf);
    }
    return Traffic.relayed();
  }

  private void wake(Step step) {
    if (journal != null) {
      journal.noteWaking(step);
    }
    if (step.wake() == Step.Wake.LEVEL) {
      state.ring(step.level());
    } else if (step.wake() == Step.Wake.ALL) {
      state.wakeAll();
    }
  }

  /**
   * Runs the vertices that are due. A phase's first superstep has no local rounds, as a program may
   * count on what it does there.
   */
  private void compute(Step step) {
    if (rounds != null && step.wake() != Step.Wake.ALL && !job.office().isPulling()) {
      Set<Direction> both = EnumSet.allOf(Direction.class);
      lanes.nextTurn(step.level(), both);
      if (rounds.run(step, both) && journal != null) {
        journal.noteAlarmsRung();
      }
      return;
    }
    if (!attempt.isAnnex()) {
      job.office().markPullers(span, state.due);
    }
    work.listDue();
    lanes.nextTurn(
        step.level(), job.router().pushedAtOnce(64L * work.size(), dispatch.edges(Direction.OUT)));
    work.visit(Lane::compute);
    if (lanes.takeLeftAwake()) {
      work.markAwake();
    }
  }

  private void offload(DenseStep dense) {
    Arrays.fill(state.due, 0);
    requireNonNull(job.offload).run(dense);
    lanes.takeLeftAwake();
    work.listAll();
    work.markAwake();
  }

  private @Nullable StateVersion save() {
    return journal == null || known == span.start()
        ? null
        : new StateVersion(new IdRange(span.start(), known), journal.save(state));
  }

  private Traffic collect() {
    Traffic traffic = new Traffic();
    traffic.shared.addAll(admitted);
    admitted.clear();
    lanes.all().forEach(lane -> lane.finishSending(traffic));
    return traffic;
  }

  WorkerReport.Outcome publish(ResultWriter writer) {
    visitAll((lane, group) -> lane.publish(group, writer));
    lanes.all().forEach(Lane::finishPublishing);
    writer.finish(attempt, state);
    return WorkerReport.Outcome.quiet(attempt, AggregatorValues.NONE, null, null);
  }

  private void visitAll(Worklist.GroupTask task) {
    work.listAll();
    lanes.nextTurn();
    work.visit(task);
  }

  @Override
  public void close() {
    row.close();
    if (journal != null) {
      journal.close();
    }
  }
}
