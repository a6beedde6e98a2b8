package io.cruet.worker.internal.message;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.objects.MessageBudget;
import io.cruet.worker.internal.state.ArrayPool;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What a worker's partitions and threads share for sending and receiving one job's messages. */
public final class MessageContext {
  private static final int SCRATCH_WORDS = 1 << 12;

  private final StoredGraph graph;
  private final ExecutionStrategy strategy;
  private final MessageLoops loops;
  private final ThreadPool pool;
  private final ArrayPool arrays;
  private final MessageBudget budget;
  private final boolean alone;
  private final WorkCounters counters = new WorkCounters();
  private final List<Outbox> outboxes = new CopyOnWriteArrayList<>();
  private final CombineBuffers combineBuffers;
  private final PerThread<long[]> scratch;
  private Slices slices;
  private int idLimit;

  public MessageContext(
      StoredGraph graph,
      JobPlan plan,
      MessageLoops loops,
      ThreadPool pool,
      ArrayPool arrays,
      MessageBudget budget) {
    this.graph = graph;
    this.strategy = plan.strategy();
    this.loops = loops;
    this.pool = pool;
    this.arrays = arrays;
    this.budget = budget;
    this.alone = plan.partitions() == 1 && !plan.versioned() && strategy.allows(Technique.SHORTCUT);
    this.idLimit = graph.vertexCount();
    this.slices = Slices.of(graph.vertexCount(), plan.partitions() + 1);
    this.combineBuffers = new CombineBuffers(slices, loops, arrays);
    this.scratch = new PerThread<>(pool, thread -> new long[SCRATCH_WORDS]);
  }

  public Outbox newOutbox() {
    Outbox outbox = new Outbox(graph, slices, loops, combineBuffers, budget);
    outboxes.add(outbox);
    return outbox;
  }

  /**
   * Makes room for messages to vertices that the job has added. No thread may be sending meanwhile.
   */
  public void cover(int newLimit) {
    if (newLimit > idLimit) {
      idLimit = newLimit;
      slices = slices.covering(newLimit);
      combineBuffers.cover(slices);
      outboxes.forEach(outbox -> outbox.cover(slices));
    }
  }

  /**
   * Returns whether broadcasts can bypass the store: the job has one partition and no recovery, and
   * the shortcut is on.
   */
  public boolean broadcastsBypassStore() {
    return alone;
  }

  /** Returns whether the program has a combiner for its words. */
  public boolean combines() {
    return loops.combines();
  }

  /** Returns whether the program has an edge function for its words. */
  public boolean usesEdges() {
    return loops.usesEdges();
  }

  /** Returns the counts of the partition that is running. Only the first thread may add to them. */
  public WorkCounters counters() {
    return counters;
  }

  /** Returns a thread's buffer for pairs of target and message. */
  public long[] buffer(int thread) {
    return scratch.get(thread);
  }

  public StoredGraph graph() {
    return graph;
  }

  public ExecutionStrategy strategy() {
    return strategy;
  }

  public MessageLoops loops() {
    return loops;
  }

  public ThreadPool pool() {
    return pool;
  }

  public ArrayPool arrays() {
    return arrays;
  }

  public MessageBudget budget() {
    return budget;
  }

  public Slices slices() {
    return slices;
  }

  public List<Outbox> outboxes() {
    return outboxes;
  }

  public CombineBuffers combineBuffers() {
    return combineBuffers;
  }

  int idLimit() {
    return idLimit;
  }
}
