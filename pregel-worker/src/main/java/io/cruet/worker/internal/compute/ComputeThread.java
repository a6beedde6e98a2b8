package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.PartitionView;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.PrioritySlot;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.jit.FreshCopies;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.pull.MessageReader;
import io.cruet.worker.internal.result.ResultWriter;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.lang.invoke.MethodHandles;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's program object, and what it takes to run that on a group of 64 vertices, or on a
 * list of them.
 */
public final class ComputeThread {
  private static final FreshCopies<VertexLoops> LOOPS =
      new FreshCopies<>(MethodHandles.lookup(), VertexLoops.class, ProgramLoops.class);

  /** The last pass that this thread has been made ready for. */
  long pass;

  /** Whether a vertex has stayed awake since this was cleared. */
  boolean leftAwake;

  /** Keeps the compiler from dropping the reads that only fetch cache lines. */
  long fetched;

  private final JobContext job;
  private final MutableTopology topology;
  private final boolean versioned;
  private final WorkCounters counters = new WorkCounters();
  private final Outbox outbox;
  private final MessageReader reader;
  private final VertexCursor cursor;
  private final ProgramInstance instance;
  private final VertexLoops loops;

  /** Null unless vertices start late. */
  private final @Nullable BlockCursor<int[]> guidance;

  private long verticesRun;
  private @Nullable VertexState state;
  private @Nullable Inbox inbox;
  private ResultWriter.@Nullable Rows rows;

  ComputeThread(JobContext job, int thread) {
    ExecutionStrategy strategy = job.plan().strategy();
    this.job = job;
    this.topology = job.topology();
    this.versioned = job.plan().versioned();
    this.outbox = job.messages().newOutbox();
    this.reader = job.tables().newReader(counters);
    this.cursor = new VertexCursor(job, outbox, thread);
    this.instance = job.newInstance(cursor);
    cursor.setSerializer(instance.serializer());
    PrioritySlot priority = instance.priority();
    if (priority != null) {
      priority.setFollowed(strategy.insistsOn(Technique.LOCAL_ROUNDS));
    }
    this.loops =
        LOOPS.create(
            job.program(),
            strategy.allows(Technique.FRESH_LOOPS),
            instance.program(),
            cursor,
            reader);
    this.guidance =
        strategy.insistsOn(Technique.START_LATE) ? job.graph().layouts().guidance().cursor() : null;
  }

  void start(VertexState partition, PartitionMessages messages, ComputeThreads.Pass now) {
    state = partition;
    inbox = messages.inbox();
    cursor.enter(partition, messages, now.pushesAtOnce());
    cursor.setTime(now.superstep(), now.phase(), now.level());
    cursor.setGraph(job.facts());
    reader.start(messages.inbox(), partition.span.start() < job.graph().vertexCount());
    instance.setTotals(now.totals());
  }

  /** Initializes a group's vertices from an id on. */
  public void initialize(int group, int from) {
    VertexSpan span = requireNonNull(state).span;
    int first = Math.max(from, span.first(group));
    try {
      loops.initialize(first & -64, openForReading(first, span.last(group)));
    } catch (Throwable e) {
      throw blame(e, "in initialize()");
    }
  }

  private long openForReading(int first, int last) {
    cursor.openGroup(first, last, VertexCursor.Stage.READING);
    return VertexSpan.bits(first, last) & topology.presentFrom(first & -64);
  }

  /** Calls one of the program's hooks on the whole partition. */
  public void hook(BiConsumer<VertexProgram, PartitionView> hook, ComputeThreads threads) {
    cursor.openHook();
    try {
      hook.accept(instance.program(), new HookView(job, requireNonNull(state), cursor, threads));
    } catch (Throwable e) {
      String when = "in a partition's hook in superstep " + cursor.superstep();
      throw cursor.id() < 0 ? job.blame(e, when + ", before any call of moveTo()") : blame(e, when);
    }
    outbox.flush();
    unpin();
  }

  /** Runs those of the listed vertices that are awake or have a message. */
  void compute(int[] ids, int from, int to, ListedRun run) {
    prefetch(ids, from, to, run);
    cursor.leaveGroup();
    run.outward().reserve(to - from);
    run.inward().reserve(to - from);
    try {
      verticesRun += loops.compute(ids, from, to, run);
    } catch (Throwable e) {
      throw blame(e, "in superstep " + cursor.superstep());
    }
    for (int i = from; versioned && i < to; i++) {
      run.state().touch(ids[i]);
    }
  }

  /**
   * Reads the listed vertices' values and does nothing with them. Each is in a cache line of its
   * own, and only a loop as short as this has many misses in flight.
   */
  private void prefetch(int[] ids, int from, int to, ListedRun run) {
    long[] values = run.state().words;
    int base = run.state().span.base();
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[ids[i] - base];
    }
    fetched = sum;
  }

  VertexCursor cursor() {
    return cursor;
  }

  /** Runs the vertices of a group that are awake or have a message. */
  public void compute(int group) {
    compute(group, -1);
  }

  /**
   * Runs those among some vertices of a group, which must include all that have a message in the
   * inbox.
   */
  void compute(int group, long among) {
    VertexState partition = requireNonNull(state);
    int first = partition.span.first(group);
    int last = partition.span.last(group);
    long awake = partition.awake[group] & among;
    long due = awake | reader.openGroup(first, last, partition.finished[group] | ~among);
    if (topology.isChanged()) {
      due &= topology.presentFrom(first & -64);
      partition.awake[group] = 0;
    }
    if (guidance != null) {
      due &= ~holdBack(first & -64, due & ~awake, guidance);
    }
    if (due == 0) {
      return;
    }
    cursor.openGroup(first, last, VertexCursor.Stage.COMPUTING);
    try {
      loops.compute(first & -64, due);
    } catch (Throwable e) {
      throw blame(e, "in superstep " + cursor.superstep());
    }
    verticesRun += Long.bitCount(due);
    long stillAwake = due & ~cursor.halted();
    partition.awake[group] = (partition.awake[group] & ~among) | stillAwake;
    partition.finished[group] = (partition.finished[group] & ~due) | cursor.finished();
    leftAwake |= stillAwake != 0;
    if (cursor.finished() != 0) {
      requireNonNull(inbox).noteFinished();
    }
    if (versioned) {
      partition.dirty.vertices[group] |= due;
      partition.dirty.addGroup(group);
    }
    cursor.closeGroup(first & -64);
  }

  /**
   * SLFE's <em>start late</em>: a vertex for which, by the graph's guidance, a better message is
   * still to come sends its message on to itself. Returns those that have.
   */
  private long holdBack(int groupStart, long withMail, BlockCursor<int[]> lastRounds) {
    long held = 0;
    for (long rest = groupStart < job.graph().vertexCount() ? withMail : 0;
        rest != 0;
        rest &= rest - 1) {
      int vertex = groupStart + Long.numberOfTrailingZeros(rest);
      if (vertex < job.graph().vertexCount()
          && cursor.superstep() < BlockCursor.intAt(lastRounds, vertex)) {
        reader.open(vertex);
        outbox.add(vertex, reader.next());
        held |= rest & -rest;
      }
    }
    outbox.countPushed(Long.bitCount(held));
    counters.add(WorkCounters.Counter.MAIL_HELD, Long.bitCount(held));
    return held;
  }

  public void publish(int group, ResultWriter writer) {
    VertexSpan span = requireNonNull(state).span;
    int first = span.first(group);
    int last = Math.min(span.last(group), topology.idLimit());
    if (first >= last) {
      return;
    } else if (rows == null) {
      rows = writer.newRows(instance.columns());
    }
    int firstRow = rows.add(first, last) - (first & 63);
    try {
      loops.read(first & -64, openForReading(first, last), rows.columns, rows.words, firstRow);
    } catch (Throwable e) {
      throw blame(e, "in a result column");
    }
  }

  private RuntimeException blame(Throwable failure, String when) {
    unpin();
    return job.blame(failure, "at vertex " + Quoting.of(cursor.name()) + " " + when);
  }

  /** Puts in the outbox whatever is still held back, and adds what was sent to a total. */
  public void finishSending(SentMessages total) {
    cursor.flush();
    cursor.report(total);
    total.addDirect(outbox.takePushed());
    counters.add(WorkCounters.Counter.VERTICES_RUN, verticesRun);
    verticesRun = 0;
    unpin();
    counters.drainTo(job.messages().counters());
  }

  public void finishPublishing() {
    if (rows != null) {
      rows.flush();
      cursor.flush();
    }
  }

  public void unpin() {
    cursor.unpin();
    outbox.unpin();
    reader.unpin();
    if (guidance != null) {
      guidance.close();
    }
  }

  ProgramInstance instance() {
    return instance;
  }

  public Outbox outbox() {
    return outbox;
  }
}
