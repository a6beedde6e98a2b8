package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.state.VertexState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job's {@link ComputeThread}s. Each is made by its own thread, so that their memory lies apart.
 */
public final class ComputeThreads {
  /**
   * What holds for one pass over a partition's vertices.
   *
   * @param pushesAtOnce whether broadcasts are pushed as they are made, and do not wait for a route
   */
  record Pass(
      int superstep, int phase, long level, AggregatorValues totals, boolean pushesAtOnce) {}

  private final JobContext job;
  private final PerThread<ComputeThread> threads;
  private Pass now = new Pass(0, 0, 0, AggregatorValues.NONE, false);

  /** Counts the passes, so that a thread can tell that it must catch up. */
  private long passes;

  private @Nullable VertexState state;
  private @Nullable PartitionMessages messages;

  public ComputeThreads(JobContext job) {
    this.job = job;
    this.threads = new PerThread<>(job.pool(), thread -> new ComputeThread(job, thread));
  }

  public void setTime(int superstep, int phase, long level, AggregatorValues totals) {
    now = new Pass(superstep, phase, level, totals, false);
  }

  /** Starts a pass over a partition's vertices. */
  public void startPass(VertexState vertices, PartitionMessages itsMessages) {
    state = vertices;
    messages = itsMessages;
    passes++;
  }

  /** Starts another pass over the same partition. */
  public void nextPass(long level, boolean pushesAtOnce) {
    now = new Pass(now.superstep(), now.phase(), level, now.totals(), pushesAtOnce);
    passes++;
  }

  /**
   * Returns a thread's own object, ready for this pass. Only that thread may call this, or the
   * three methods below.
   */
  public ComputeThread enter(int thread) {
    ComputeThread own = threads.get(thread);
    if (own.pass != passes) {
      own.pass = passes;
      own.start(requireNonNull(state), requireNonNull(messages), now);
    }
    return own;
  }

  public Outbox outboxOf(int thread) {
    return threads.get(thread).outbox();
  }

  public KryoSerializer serializerOf(int thread) {
    return threads.get(thread).instance().serializer();
  }

  public VertexProgram programOf(int thread) {
    return threads.get(thread).instance().program();
  }

  /** Returns whether any vertex that ran in a group has stayed awake since the last call. */
  public boolean takeLeftAwake() {
    boolean any = false;
    for (ComputeThread thread : all()) {
      any |= thread.leftAwake;
      thread.leftAwake = false;
    }
    return any;
  }

  /** Returns what has been added to the aggregators since the last call. */
  public AggregatorValues takePartials() {
    List<AggregatorValues> partials = new ArrayList<>();
    for (ComputeThread thread : all()) {
      partials.add(thread.instance().takePartials());
    }
    return partials.size() == 1 ? partials.get(0) : job.prototype().merge(partials, false);
  }

  /** Lets go of the graph's blocks. */
  public void unpin() {
    for (ComputeThread thread : all()) {
      thread.unpin();
    }
  }

  public List<ComputeThread> all() {
    return threads.all();
  }
}
