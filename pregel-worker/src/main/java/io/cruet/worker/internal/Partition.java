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
import io.cruet.worker.internal.compute.ComputeThread;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.DenseStep;
import io.cruet.worker.internal.compute.LocalRounds;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.exchange.RowWriter;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.recovery.StateJournal;
import io.cruet.worker.internal.recovery.StateReader;
import io.cruet.worker.internal.result.ResultWriter;
import io.cruet.worker.internal.route.MessageDispatcher;
import io.cruet.worker.internal.route.SentMessages;
import io.cruet.worker.internal.route.VertexCutGather;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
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
  private final ComputeThreads threads;
  private final VertexSpan span;
  private final VertexState state;
  private final Inbox inbox;
  private final RowWriter row;
  private final Worklist work;
  private final MessageDispatcher dispatcher;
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
      VertexSpan span,
      JobContext job,
      ComputeThreads threads,
      @Nullable Partition shorter) {
    this.attempt = attempt;
    this.job = job;
    this.threads = threads;
    this.span = span;
    this.state =
        new VertexState(attempt.partition(), span, job, shorter == null ? null : shorter.state);
    this.inbox = job.office().newInbox(span, state.finished);
    this.row = shorter == null ? job.office().newRowWriter(attempt) : shorter.row;
    this.work = new Worklist(job, threads, state, inbox);
    this.dispatcher = new MessageDispatcher(attempt, job, threads, state, work, inbox, row);
    this.journal =
        shorter != null
            ? shorter.journal
            : job.plan().versioned() ? new StateJournal(attempt, job, threads) : null;
    this.rounds =
        job.plan().strategy().insistsOn(Technique.LOCAL_ROUNDS)
            ? new LocalRounds(job, threads, state, inbox)
            : null;
    this.known = shorter != null ? shorter.known : attempt.isAnnex() ? span.start() : span.end();
  }

  VertexSpan span() {
    return span;
  }

  /** Takes its vertices' state from the versions that have any of them. */
  void restore(List<StateVersion> versions) {
    for (StateVersion version : versions) {
      if (version.range().overlaps(attempt.range())) {
        StateReader.restore(job, version, state, threads.serializerOf(0));
        known = attempt.isAnnex() ? version.range().end() : known;
      }
    }
    if (Arrays.stream(state.finished).anyMatch(group -> group != 0)) {
      inbox.noteFinished();
    }
  }

  /** Gives the vertices their first values. Its row has those of shared fields. */
  WorkerReport.Outcome initialize() {
    visitAll((thread, group) -> thread.initialize(group, span.start()));
    OutboxRef posted = dispatcher.post(-1, collect(), 0);
    return WorkerReport.Outcome.quiet(attempt, threads.takePartials(), posted, save());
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
    threads.nextTurn();
    work.visit((thread, group) -> thread.initialize(group, from));
    admitted.addAll(collect().shared);
  }

  /** Runs a superstep, or the gather before one. */
  WorkerReport.Outcome step(Step step) {
    EdgeLayouts layouts = job.graph().layouts();
    long start = System.nanoTime() - layouts.buildNanos();
    try {
      inbox.receive(state.due);
      job.office().awaitBoards();
      SentMessages sent = step.kind() == Step.Kind.GATHER ? gather() : superstep(step);
      long awake = state.countAwake();
      OutboxRef posted = dispatcher.post(step.superstep(), sent, awake);
      StateVersion version = save();
      WorkCounters counters = new WorkCounters();
      job.office().counters().drainTo(counters);
      return new WorkerReport.Outcome(
          attempt.partition(),
          attempt.attempt(),
          awake,
          sent.messages(),
          state.lowestAlarm(),
          System.nanoTime() - layouts.buildNanos() - start,
          counters,
          threads.takePartials(),
          posted,
          version);
    } catch (RuntimeException | Error e) {
      throw job.blame(e, "while mail was being delivered in superstep " + step.number());
    }
  }

  private SentMessages superstep(Step step) {
    wake(step);
    threads.nextTurn(step.level(), Set.of());
    threads.enter(0, state, inbox).hook(VertexProgram::beforeSuperstep);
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
    threads.enter(0, state, inbox).hook(VertexProgram::afterSuperstep);
    SentMessages sent = collect();
    if (dense != null) {
      dense.report(sent);
    }
    return sent;
  }

  /**
   * Passes the broadcasts over its part of the edges. Its other mail goes round once more, to
   * arrive with the partial results.
   */
  private SentMessages gather() {
    inbox.forward(state.due, threads.outboxOf(0));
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
      new VertexCutGather(job.office(), part).run(threads::outboxOf);
    }
    return SentMessages.relayed();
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
      threads.nextTurn(step.level(), both);
      if (rounds.run(step, both) && journal != null) {
        journal.noteAlarmsRung();
      }
      return;
    }
    if (!attempt.isAnnex()) {
      job.office().markPullers(span, state.due);
    }
    work.listDue();
    threads.nextTurn(
        step.level(),
        job.chooser().pushedAtOnce(64L * work.size(), dispatcher.edges(Direction.OUT)));
    work.visit(ComputeThread::compute);
    if (threads.takeLeftAwake()) {
      work.markAwake();
    }
  }

  private void offload(DenseStep dense) {
    Arrays.fill(state.due, 0);
    requireNonNull(job.offload).run(dense);
    threads.takeLeftAwake();
    work.listAll();
    work.markAwake();
  }

  private @Nullable StateVersion save() {
    return journal == null || known == span.start()
        ? null
        : new StateVersion(new IdRange(span.start(), known), journal.save(state));
  }

  private SentMessages collect() {
    SentMessages sent = new SentMessages();
    sent.shared.addAll(admitted);
    admitted.clear();
    threads.all().forEach(thread -> thread.finishSending(sent));
    return sent;
  }

  WorkerReport.Outcome publish(ResultWriter writer) {
    visitAll((thread, group) -> thread.publish(group, writer));
    threads.all().forEach(ComputeThread::finishPublishing);
    writer.finish(attempt, state);
    return WorkerReport.Outcome.quiet(attempt, AggregatorValues.NONE, null, null);
  }

  private void visitAll(Worklist.GroupTask task) {
    work.listAll();
    threads.nextTurn();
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
