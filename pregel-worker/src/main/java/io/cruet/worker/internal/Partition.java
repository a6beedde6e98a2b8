package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.storage.EdgeLayouts;
import io.cruet.graph.internal.storage.vertexcut.EdgePartition;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.StateVersion;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.worker.internal.compute.AcceleratorStep;
import io.cruet.worker.internal.compute.ComputeThread;
import io.cruet.worker.internal.compute.ComputeThreads;
import io.cruet.worker.internal.compute.LocalRounds;
import io.cruet.worker.internal.compute.PriorityRounds;
import io.cruet.worker.internal.compute.SparseSuperstep;
import io.cruet.worker.internal.compute.Worklist;
import io.cruet.worker.internal.exchange.RowWriter;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.pull.VertexCutGather;
import io.cruet.worker.internal.recovery.StateJournal;
import io.cruet.worker.internal.recovery.StateReader;
import io.cruet.worker.internal.result.ResultWriter;
import io.cruet.worker.internal.route.MessageDispatcher;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One range of vertices. In a superstep it receives its messages, runs its active vertices, sends
 * what they have sent, and saves their state.
 */
final class Partition implements AutoCloseable {
  private final PartitionAttempt attempt;
  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexSpan span;
  private final VertexState state;
  private final PartitionMessages messages;
  private final Inbox inbox;
  private final RowWriter row;
  private final Worklist work;
  private final MessageDispatcher dispatcher;
  private final @Nullable StateJournal journal;
  private final SparseSuperstep sparse;
  private final @Nullable LocalRounds rounds;
  private final @Nullable PriorityRounds priorityRounds;
  private final boolean hookBefore;
  private final boolean hookAfter;

  /** Its share of the edges under a vertex cut. It is null until the first gather step. */
  private @Nullable EdgePartition vertexCutEdges;

  /** The id after the last vertex that has been initialized. */
  private int initializedEnd;

  /**
   * Updates to shared fields that added vertices made in {@code initialize()}. They go out with the
   * next row.
   */
  private final LongArrayList pendingSharedUpdates = new LongArrayList();

  /**
   * Makes a partition. When the partition of added vertices grows, {@code previous} is the old one,
   * whose state it takes over.
   */
  Partition(
      PartitionAttempt attempt,
      VertexSpan span,
      JobContext job,
      ComputeThreads threads,
      @Nullable Partition previous) {
    this.attempt = attempt;
    this.job = job;
    this.threads = threads;
    this.span = span;
    this.state =
        new VertexState(attempt.partition(), span, job, previous == null ? null : previous.state);
    this.messages = PartitionMessages.of(state, job.messages());
    this.inbox = messages.inbox();
    this.row = previous == null ? job.exchange().newRowWriter(attempt) : previous.row;
    this.work = new Worklist(job, threads, state);
    this.dispatcher = new MessageDispatcher(attempt, job, threads, state, work, messages, row);
    this.journal =
        previous != null
            ? previous.journal
            : job.plan().versioned() ? new StateJournal(attempt, job, threads) : null;
    this.rounds =
        job.plan().strategy().insistsOn(Technique.LOCAL_ROUNDS)
            ? new LocalRounds(job, threads, state, inbox)
            : null;
    this.priorityRounds =
        rounds != null && job.prototype().priority() != null
            ? new PriorityRounds(job, threads, state, inbox)
            : null;
    this.sparse = new SparseSuperstep(job, threads, state, messages);
    this.hookBefore = job.hasHook("beforeSuperstep");
    this.hookAfter = job.hasHook("afterSuperstep");
    this.initializedEnd =
        previous != null ? previous.initializedEnd : attempt.isAnnex() ? span.start() : span.end();
  }

  VertexSpan span() {
    return span;
  }

  /** Restores its vertices' state and its inbox from the saved versions that overlap its range. */
  void restore(List<StateVersion> versions) {
    for (StateVersion version : versions) {
      if (version.range().overlaps(attempt.range())) {
        StateReader.restore(job, version, state, inbox, threads.serializerOf(0));
        initializedEnd = attempt.isAnnex() ? version.range().end() : initializedEnd;
      }
    }
    if (Arrays.stream(state.finished).anyMatch(group -> group != 0)) {
      inbox.noteFinished();
    }
  }

  /**
   * Calls {@code initialize()} for every vertex, and sends the first values of shared fields to all
   * workers.
   */
  WorkerReport.Outcome initialize() {
    visitAll((thread, group) -> thread.initialize(group, span.start()));
    RowRef posted = dispatcher.dispatch(-1, collect(new SentMessages()), 0);
    return WorkerReport.Outcome.quiet(attempt, threads.takePartials(), posted, save());
  }

  /** Initializes and wakes the vertices that have been added since the last call. */
  void initializeAddedVertices() {
    int from = initializedEnd;
    initializedEnd = job.topology().idLimit();
    if (from == initializedEnd) {
      return;
    }
    work.clear();
    for (int id = from; id < initializedEnd; id++) {
      state.touch(id);
      state.wake(id);
      if (id == from || id % 64 == 0) {
        work.add((id - span.base()) >>> 6);
      }
    }
    threads.startPass(state, messages);
    work.visit((thread, group) -> thread.initialize(group, from));
    pendingSharedUpdates.addAll(collect(new SentMessages()).shared);
  }

  /** Runs a superstep, or the gather step that precedes one under a vertex cut. */
  WorkerReport.Outcome step(Step step) {
    EdgeLayouts layouts = job.graph().layouts();
    long start = System.nanoTime() - layouts.buildNanos();
    try {
      inbox.receive(job.exchange().rows());
      job.exchange().awaitTables();
      SentMessages sent = step.kind() == Step.Kind.GATHER ? gather() : superstep(step);
      long awake = state.countAwake();
      RowRef posted = dispatcher.dispatch(step.superstep(), sent, awake);
      StateVersion version = save();
      WorkCounters counters = new WorkCounters();
      job.messages().counters().drainTo(counters);
      return new WorkerReport.Outcome(
          attempt.partition(),
          attempt.attempt(),
          awake,
          sent.messages(),
          state.lowestLevel(),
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
    SentMessages sent = new SentMessages();
    wake(step);
    threads.startPass(state, messages);
    threads.nextPass(step.level(), false);
    if (hookBefore) {
      threads.enter(0).hook(VertexProgram::beforeSuperstep, threads);
    }
    compute(step, sent);
    if (hookAfter) {
      threads.enter(0).hook(VertexProgram::afterSuperstep, threads);
    }
    return collect(sent);
  }

  /**
   * Sends the broadcasts along its share of a vertex cut's edges. The messages in its inbox are
   * sent again, so that they arrive together with those partial results.
   */
  private SentMessages gather() {
    inbox.forward(threads.outboxOf(0));
    if (!attempt.isAnnex()) {
      vertexCutEdges =
          vertexCutEdges != null
              ? vertexCutEdges
              : new EdgePartition(
                  job.graph(),
                  job.namespace(),
                  attempt.partition(),
                  job.messages().usesEdges(),
                  job.cancellation()::check);
      new VertexCutGather(job.messages(), job.tables(), vertexCutEdges).run(threads::outboxOf);
    }
    return new SentMessages(); // The messages were counted when they were first sent.
  }

  private void wake(Step step) {
    if (journal != null) {
      journal.noteWaking(step);
    }
    if (step.wake() == Step.Wake.LEVEL) {
      state.wakeLevel(step.level());
    } else if (step.wake() == Step.Wake.ALL) {
      state.wakeAll();
      if (priorityRounds != null) {
        priorityRounds.startPhase();
      }
    }
  }

  /**
   * Runs the active vertices, in the way that suits this superstep. A phase's first superstep has
   * no local rounds, as a program may count on what it does there.
   */
  private void compute(Step step, SentMessages sent) {
    boolean pulling = job.tables().isPulling();
    boolean mutated = job.topology().isChanged();
    if (pulling
        && job.offload != null
        && !mutated
        && !attempt.isAnnex()
        && span.start() < span.end()) {
      offload(new AcceleratorStep(job, step, state, messages, work), sent);
    } else if (pulling || step.wake() == Step.Wake.ALL) {
      computeByGroups();
    } else if (priorityRounds != null
        && !mutated
        && step.wake() == Step.Wake.NONE
        && state.countAwake() == 0) {
      // A message that is left waiting must keep the job from ending.
      sent.addDirect(Long.signum(priorityRounds.run()));
    } else if (rounds != null) {
      if (rounds.run(step) && journal != null) {
        journal.noteLevelsWoken();
      }
    } else {
      if (!sparse.suits() || !sparse.run()) {
        computeByGroups();
      }
      sparse.finish();
    }
  }

  private void computeByGroups() {
    if (!attempt.isAnnex()) {
      job.tables().markPullers(span, state.active);
    }
    work.listActive();
    work.visit(ComputeThread::compute);
    if (threads.takeLeftAwake()) {
      work.markAwake();
    }
  }

  private void offload(AcceleratorStep dense, SentMessages sent) {
    work.listActive();
    threads.enter(0); // The kernel reads aggregators through the first thread's program object.
    requireNonNull(job.offload).run(dense);
    dense.report(sent);
    threads.takeLeftAwake();
    work.listAll();
    work.markAwake();
  }

  private @Nullable StateVersion save() {
    return journal == null || initializedEnd == span.start()
        ? null
        : new StateVersion(new IdRange(span.start(), initializedEnd), journal.save(state, inbox));
  }

  /** Adds what the threads have sent to a total, and returns that. */
  private SentMessages collect(SentMessages sent) {
    sent.shared.addAll(pendingSharedUpdates);
    pendingSharedUpdates.clear();
    for (ComputeThread thread : threads.all()) {
      thread.finishSending(sent);
    }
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
    threads.startPass(state, messages);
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
