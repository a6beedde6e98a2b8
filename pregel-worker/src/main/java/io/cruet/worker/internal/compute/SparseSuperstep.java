package io.cruet.worker.internal.compute;

import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.state.ActiveVertices;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Runs a superstep that has few active vertices from a list of their ids, on one thread. Its cost
 * follows that list alone.
 */
public final class SparseSuperstep {
  /** With more active vertices than this, it pays to run them by groups, on all threads. */
  private static final int MAX_VERTICES = 1 << 14;

  /** A marked group is taken to stand for this many active vertices. */
  private static final int VERTICES_PER_GROUP = 8;

  // The clock is read after each batch. Batches start small, in case compute() is slow.
  private static final int FIRST_BATCH = 16;
  private static final int MAX_BATCH = 512;

  // A program that is this slow for each vertex, and in all, gets the other threads too.
  private static final long SLOW_VERTEX_NANOS = 2_000;
  private static final long SLOW_SUPERSTEP_NANOS = 500_000;

  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexState state;
  private final ListedRun run;
  private final boolean possible;

  public SparseSuperstep(
      JobContext job, ComputeThreads threads, VertexState state, PartitionMessages messages) {
    this.job = job;
    this.threads = threads;
    this.state = state;
    this.run =
        new ListedRun(
            state,
            messages.inbox(),
            messages.outward().list,
            messages.inward().list,
            new IntArrayList());
    this.possible =
        job.messages().combines() && !job.plan().strategy().insistsOn(Technique.START_LATE);
  }

  /** Returns whether the coming superstep can be run this way, and is sparse enough. */
  public boolean suits() {
    return possible
        && !job.tables().isPulling()
        && !job.topology().isChanged()
        && state.active.size + (long) VERTICES_PER_GROUP * state.active.countMarkedGroups()
            <= MAX_VERTICES;
  }

  /**
   * Runs the active vertices, and returns whether that was all. If they prove slow, the rest stay
   * active, to be run by groups.
   */
  public boolean run() {
    ActiveVertices active = state.active;
    active.listMarked(state.awake, run.inbox().withMessage());
    ComputeThread thread = threads.enter(0);
    long start = System.nanoTime();
    int done = 0;
    for (int batch = FIRST_BATCH;
        done < active.size && !isSlow(start, done);
        batch = Math.min(MAX_BATCH, 4 * batch)) {
      job.cancellation().check();
      int end = Math.min(active.size, done + batch);
      thread.compute(active.ids, done, end, run);
      done = end;
    }
    thread.cursor().closeLists();
    thread.outbox().flush();
    boolean complete = done == active.size;
    active.size = complete ? 0 : active.size;
    return complete;
  }

  private boolean isSlow(long start, int done) {
    return done > 0
        && job.pool().size() > 1
        && System.nanoTime() - start > Math.max(SLOW_SUPERSTEP_NANOS, done * SLOW_VERTEX_NANOS);
  }

  /** Marks the vertices that have stayed awake, once all of the superstep's vertices have run. */
  public void finish() {
    run.wakeSurvivors();
  }
}
