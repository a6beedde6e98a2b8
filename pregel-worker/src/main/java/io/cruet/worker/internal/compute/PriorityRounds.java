package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.PriorityInbox;
import io.cruet.worker.internal.message.SenderList;
import io.cruet.worker.internal.state.ActiveVertices;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongIterator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleToLongFunction;

/**
 * One superstep of a monotone program that has declared a {@link io.cruet.api.Priority}. The
 * partition delivers its own messages bucket by bucket with no barrier, as delta-stepping does. In
 * a round each thread takes a shard of the vertices and works off the current bucket, with whatever
 * it adds to it itself; then the shards exchange messages.
 */
public final class PriorityRounds {
  /** A partition that ran more buckets ahead of the others would have more to correct. */
  private static final int MAX_BUCKETS_AHEAD = 128;

  /**
   * A shard that crossed more edges without hearing from the others would do work that they undo.
   */
  private static final long MAX_ROUND_EDGES = 1 << 15;

  /** A round with less than this to start on is not worth waking other threads for. */
  private static final int MIN_SHARED_WORK = 32;

  private static final int MAX_SHARDS = 32;
  private static final int BATCH = 128;

  // Shards own long runs of ids where neighbours are near, and short ones where hubs must be shared
  // out.
  private static final int FEW_EDGES = 8;
  private static final int LONG_RUN_SHIFT = 12;
  private static final int SHORT_RUN_SHIFT = 9;

  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexState state;
  private final Inbox inbox;
  private final List<PriorityInbox> queues = new ArrayList<>();
  private final List<ListedRun> runs = new ArrayList<>();
  private final PerThread<int[]> batches;

  /** Whether the inbox holds, for each vertex with no message, a word that a message must beat. */
  private boolean seeded;

  public PriorityRounds(JobContext job, ComputeThreads threads, VertexState state, Inbox inbox) {
    this.job = job;
    this.threads = threads;
    this.state = state;
    this.inbox = inbox;
    this.batches = new PerThread<>(job.pool(), thread -> new int[BATCH]);
    int shards = Math.min(MAX_SHARDS, Integer.highestOneBit(job.pool().size()));
    boolean fewEdges = job.graph().header().arcs() < (long) FEW_EDGES * job.graph().vertexCount();
    for (int shard = 0; shard < shards; shard++) {
      queues.add(
          new PriorityInbox(inbox, shard, shards, fewEdges ? LONG_RUN_SHIFT : SHORT_RUN_SHIFT));
      runs.add(new ListedRun(state, inbox, new SenderList(), new SenderList(), new IntArrayList()));
    }
  }

  /** Notes that a phase has started, in which values may get worse. */
  public void startPhase() {
    seeded = false;
  }

  /**
   * Runs rounds, and returns how many vertices it has left with a message. No vertex may be awake.
   */
  public long run() {
    job.graph().edges(Direction.OUT); // Any building is done now, with all cores.
    seed();
    enqueueActive();
    int buckets = job.plan().partitions() == 1 ? Integer.MAX_VALUE : MAX_BUCKETS_AHEAD;
    for (long level = lowestBucket();
        level != Long.MAX_VALUE && buckets-- > 0;
        level = lowestBucket()) {
      for (PriorityInbox queue : queues) {
        queue.moveTo(level);
      }
      settleBucket();
    }
    long left = 0;
    for (int shard = 0; shard < queues.size(); shard++) {
      left += queues.get(shard).drain();
      runs.get(shard).wakeSurvivors();
    }
    threads.unpin();
    return left;
  }

  private void seed() {
    if (!seeded) {
      seeded = true;
      LongArrayList messages = new LongArrayList();
      inbox.forEachRecipient(vertex -> messages.add(inbox.wordOf(vertex)));
      long[] best = inbox.words();
      job.pool()
          .forCopy(
              best.length,
              (thread, from, to) -> System.arraycopy(state.words, from, best, from, to - from));
      LongIterator kept = messages.iterator();
      inbox.forEachRecipient(vertex -> best[vertex - state.span.base()] = kept.nextLong());
    }
  }

  private void enqueueActive() {
    ActiveVertices active = state.active;
    active.listMarked(state.awake, inbox.withMessage());
    DoubleToLongFunction priority = priorityOf(threads.enter(0));
    long[] buckets = new long[active.size];
    long lowest = Long.MAX_VALUE;
    for (int i = 0; i < active.size; i++) {
      buckets[i] =
          priority.applyAsLong(job.messages().loops().toNumber(inbox.wordOf(active.ids[i])));
      lowest = Math.min(lowest, buckets[i]);
    }
    for (PriorityInbox queue : queues) {
      queue.startAt(lowest);
    }
    for (int i = 0; i < active.size; i++) {
      queues.get(queues.get(0).shardOf(active.ids[i])).enqueue(active.ids[i], buckets[i]);
    }
    active.size = 0;
  }

  private static DoubleToLongFunction priorityOf(ComputeThread thread) {
    return requireNonNull(thread.instance().priority()).bucketOfMessage();
  }

  private long lowestBucket() {
    long lowest = Long.MAX_VALUE;
    for (PriorityInbox queue : queues) {
      lowest = Math.min(lowest, queue.lowestBucket());
    }
    return lowest;
  }

  /**
   * Runs rounds until the current bucket is empty in every shard, and no message is between shards.
   */
  private void settleBucket() {
    for (long work = pendingWork(); work > 0; work = pendingWork()) {
      job.cancellation().check();
      job.messages().counters().add(Counter.LOCAL_ROUNDS, 1);
      if (work >= MIN_SHARED_WORK) {
        job.pool().forEach(queues.size(), this::runShard);
      } else {
        for (int shard = 0; shard < queues.size(); shard++) {
          runShard(0, shard);
        }
      }
    }
  }

  private long pendingWork() {
    long work = 0;
    for (PriorityInbox queue : queues) {
      work += queue.ready() + queue.handOver(queues);
    }
    return work;
  }

  private void runShard(int threadNumber, int shard) {
    ComputeThread thread = threads.enter(threadNumber);
    DoubleToLongFunction priority = priorityOf(thread);
    PriorityInbox queue = queues.get(shard);
    ListedRun run = runs.get(shard);
    int[] batch = batches.get(threadNumber);
    queue.receive(job.messages().loops(), priority);
    for (long work = 0; work < MAX_ROUND_EDGES && queue.ready() > 0; ) {
      int count = queue.take(batch);
      thread.compute(batch, 0, count, run);
      work += count + thread.outbox().pusher(Direction.OUT).relax(run.outward(), queue, priority);
      if (run.inward().size() > 0) {
        work += thread.outbox().pusher(Direction.IN).relax(run.inward(), queue, priority);
      }
    }
    thread.outbox().flush();
  }
}
