package io.cruet.worker.internal.compute;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.state.VertexState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A job's lanes. Each is made by its own thread, so that their memory lies apart. */
public final class ComputeThreads {
  /**
   * What holds for one pass over a partition's vertices.
   *
   * @param pushedAtOnce the directions in which broadcasts are sure to be pushed, and so need not
   *     be recorded
   */
  record Turn(
      int superstep, int phase, long level, AggregatorValues totals, Set<Direction> pushedAtOnce) {}

  private final JobContext job;
  private final PerThread<ComputeThread> threads;
  private Turn now = new Turn(0, 0, 0, AggregatorValues.NONE, Set.of());

  /** Counts the changes of partition, stage or time, after each of which a lane must catch up. */
  private long turn;

  public ComputeThreads(JobContext job) {
    this.job = job;
    this.threads = new PerThread<>(job.pool(), thread -> new ComputeThread(job, thread));
  }

  public void setTime(int superstep, int phase, long level, AggregatorValues totals) {
    now = new Turn(superstep, phase, level, totals, Set.of());
  }

  /** Starts a pass over a partition's vertices. */
  public void nextTurn() {
    turn++;
  }

  public void nextTurn(long level, Set<Direction> pushedAtOnce) {
    now = new Turn(now.superstep(), now.phase(), level, now.totals(), pushedAtOnce);
    turn++;
  }

  /** Returns a thread's lane, ready for this turn. */
  public ComputeThread enter(int thread, VertexState state, Inbox inbox) {
    ComputeThread computeThread = threads.get(thread);
    if (computeThread.turn != turn) {
      computeThread.turn = turn;
      computeThread.start(state, inbox, now);
    }
    return computeThread;
  }

  /** Only that thread may call this. */
  public Outbox outboxOf(int thread) {
    return threads.get(thread).outbox();
  }

  /** Only that thread may call this. */
  public KryoSerializer serializerOf(int thread) {
    return threads.get(thread).instance().serializer();
  }

  /** Only that thread may call this. */
  public VertexProgram programOf(int thread) {
    return threads.get(thread).instance().program();
  }

  /** Returns whether any vertex has stayed awake since the last call. */
  public boolean takeLeftAwake() {
    boolean any = false;
    for (ComputeThread computeThread : all()) {
      any |= computeThread.leftAwake;
      computeThread.leftAwake = false;
    }
    return any;
  }

  /** Returns what has been added to the aggregators since the last call. */
  public AggregatorValues takePartials() {
    List<AggregatorValues> partials = new ArrayList<>();
    all().forEach(computeThread -> partials.add(computeThread.instance().takePartials()));
    return job.prototype().merge(partials, false);
  }

  public List<ComputeThread> all() {
    return threads.all();
  }
}
