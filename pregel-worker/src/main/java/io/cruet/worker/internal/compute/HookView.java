package io.cruet.worker.internal.compute;

import io.cruet.api.PartitionView;
import io.cruet.api.VertexBlock;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.function.Consumer;

/** A partition as a program's hooks see it. It moves the cursor of the worker's first thread. */
record HookView(JobContext job, VertexState state, VertexCursor cursor, ComputeThreads threads)
    implements PartitionView {
  /** Blocks are whole groups, so that no two threads write to one word of a bitmap. */
  private static final int GROUPS_PER_BLOCK = 64;

  @Override
  public long start() {
    return state.span.start();
  }

  @Override
  public long end() {
    return Math.min(state.span.end(), job.topology().idLimit());
  }

  @Override
  public boolean contains(long id) {
    return id >= start() && id < end() && job.topology().exists(id);
  }

  @Override
  public void moveTo(long id) {
    job.cancellation().check();
    if (!contains(id)) {
      throw new IllegalArgumentException(
          "id "
              + id
              + " is not a vertex of this partition, which runs from "
              + start()
              + " up to "
              + end());
    }
    if (job.plan().versioned()) {
      state.touch((int) id);
    }
    cursor.visit((int) id);
  }

  @Override
  public void forEachBlock(Consumer<VertexBlock> action) {
    VertexSpan span = state.span;
    job.pool()
        .forRangesOnDemand(
            span.groups() - span.firstGroup(),
            GROUPS_PER_BLOCK,
            (thread, from, to) -> {
              job.cancellation().check();
              int first = span.first(span.firstGroup() + from);
              int last = (int) Math.min(end(), span.last(span.firstGroup() + to - 1));
              if (first < last) {
                action.accept(
                    new BlockView(job, state, threads.enter(thread).cursor(), first, last));
              }
            });
    threads.unpin();
  }

  @Override
  public boolean inEdgesAreCheap() {
    return !job.graph().isForOneJob() || !job.graph().header().directed();
  }
}
