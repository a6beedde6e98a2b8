package io.cruet.worker.internal.compute;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A list, in order, of the groups of 64 vertices that a pass over a partition visits. It shares
 * them out among the threads.
 */
public final class Worklist {
  /** The most groups, of 64 vertices each, that a thread takes at a time. */
  private static final int GRAIN = 32;

  /** In a pull, a vertex costs as much as this many in-edges. */
  private static final int VERTEX_WEIGHT = 14;

  /** Work on one group. */
  public interface GroupTask {
    void run(ComputeThread computeThread, int group);
  }

  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexState state;

  private final int[] groups;
  private int size;

  /**
   * The first group of each NUMA node's sub-partition, and then the end. With one node it is empty.
   */
  private final int[] sections;

  public Worklist(JobContext job, ComputeThreads threads, VertexState state) {
    this.job = job;
    this.threads = threads;
    this.state = state;

    this.groups = new int[state.span.groups()];
    boolean worthIt =
        job.plan().strategy().allows(Technique.NUMA)
            && groups.length > GRAIN
            && state.span.end() <= job.graph().vertexCount();
    this.sections = worthIt ? cut(job.pool().firstThreadsOfNodes()) : new int[0];
  }

  /**
   * Returns each NUMA node's first group, so that its share of the work is in proportion to its
   * threads.
   */
  private int[] cut(int[] firstThreads) {
    int[] firsts = new int[firstThreads.length > 2 ? firstThreads.length : 0];
    for (int node = 1; node < firsts.length; node++) {
      long goal = weightBelow(groups.length) * firstThreads[node] / job.pool().size();
      for (int step = Integer.highestOneBit(groups.length); step > 0; step /= 2) {
        firsts[node] +=
            firsts[node] + step <= groups.length && weightBelow(firsts[node] + step) <= goal
                ? step
                : 0;
      }
    }
    return firsts;
  }

  private long weightBelow(int group) {
    VertexSpan span = state.span;
    int id = Math.min(span.end(), span.first(group));
    return (long) VERTEX_WEIGHT * (id - span.start())
        + job.graph().edgesIn(Direction.IN, span.start(), id);
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public void add(int group) {
    groups[size++] = group;
  }

  public void listAll() {
    size = 0;
    for (int group = state.span.firstGroup(); group < groups.length; group++) {
      add(group);
    }
  }

  /** Lists the groups that have active vertices, which are then no longer marked as active. */
  public void listActive() {
    size = 0;
    state.active.markListed();
    state.active.forEachMarkedGroup(this::add);
    state.active.clearMarks();
  }

  /** Marks as active the listed groups that have a vertex awake. */
  public void markAwake() {
    for (int i = 0; i < size; i++) {
      if (state.awake[groups[i]] != 0) {
        state.active.markGroup(groups[i]);
      }
    }
  }

  public void visit(GroupTask task) {

    ThreadPool.RangeTask chunk =
        (thread, from, to) -> {
          job.cancellation().check();
          ComputeThread computeThread = threads.enter(thread);

          for (int i = from; i < to; i++) {
            task.run(computeThread, groups[i]);
          }
          computeThread.outbox().flush();
        };
    if (sections.length > 0 && size > GRAIN) {
      job.pool().forSections(IntStream.of(sections).map(this::placeOf).toArray(), GRAIN, chunk);
      job.messages().counters().note(WorkCounters.Counter.NUMA_STEPS);
    } else {
      job.pool().forRangesOnDemand(size, GRAIN, chunk);
    }
    threads.unpin();
  }

  private int placeOf(int group) {
    int found = Arrays.binarySearch(groups, 0, size, group);
    return found >= 0 ? found : -found - 1;
  }

  public int group(int index) {
    return groups[index];
  }
}
