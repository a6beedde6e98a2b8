package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Span;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The groups of a partition that a pass visits, in order, and their sharing out among the threads.
 */
final class Worklist {
  /** The most groups, of 64 vertices each, that a thread takes at a time. */
  private static final int GRAIN = 32;

  /** In a pull, a vertex costs as much as this many in-edges. */
  private static final int VERTEX_WEIGHT = 14;

  interface GroupTask {
    void run(Lane lane, int group);
  }

  private final JobContext job;
  private final Lanes lanes;
  private final VertexState state;
  private final Inbox inbox;
  private final int[] groups;
  private int size;

  /**
   * The first group of each NUMA node's sub-partition, and then the end. With one node it is empty.
   */
  private final int[] sections;

  Worklist(JobContext job, Lanes lanes, VertexState state, Inbox inbox) {
    this.job = job;
    this.lanes = lanes;
    this.state = state;
    this.inbox = inbox;
    this.groups = new int[state.span.groups()];
    boolean worthIt =
        job.plan().strategy().allows(Technique.NUMA)
            && groups.length > GRAIN
            && state.span.end() <= job.graph().vertexCount();
    this.sections = worthIt ? cut(job.pool().firstThreadsOfNodes()) : new int[0];
  }

  /** Gives each node a share of the weight that follows its number of threads. */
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
    Span span = state.span;
    int id = Math.min(span.end(), span.first(group));
    return (long) VERTEX_WEIGHT * (id - span.start())
        + job.graph().edgesIn(Direction.IN, span.start(), id);
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  void add(int group) {
    groups[size++] = group;
  }

  void listAll() {
    size = 0;
    for (int group = state.span.firstGroup(); group < groups.length; group++) {
      add(group);
    }
  }

  /** Lists the groups that are due, and clears their marks. */
  void listDue() {
    long[] due = state.due;
    size = 0;
    for (int i = 0; i < due.length; i++) {
      if (due[i] != 0) {
        for (long rest = due[i]; rest != 0; rest &= rest - 1) {
          add(i << 6 | Long.numberOfTrailingZeros(rest));
        }
        due[i] = 0;
      }
    }
  }

  /** Marks as due the listed groups that have a vertex awake. */
  void markAwake() {
    for (int i = 0; i < size; i++) {
      state.due[groups[i] >>> 6] |= (state.awake[groups[i]] == 0 ? 0L : 1L) << groups[i];
    }
  }

  void visit(GroupTask task) {
    boolean sparse = size < groups.length / 4;
    ThreadPool.RangeTask chunk =
        (thread, from, to) -> {
          job.cancellation().check();
          Lane lane = lanes.enter(thread, state, inbox);
          if (sparse) {
            lane.warm(groups, from, to);
          }
          for (int i = from; i < to; i++) {
            task.run(lane, groups[i]);
          }
          lane.outbox().flush();
        };
    if (sections.length > 0 && size > GRAIN) {
      job.pool().forSections(IntStream.of(sections).map(this::placeOf).toArray(), GRAIN, chunk);
      job.office().counters().note(WorkCounters.Counter.NUMA_STEPS);
    } else {
      job.pool().forRangesOnDemand(size, GRAIN, chunk);
    }
    lanes.all().forEach(Lane::unpin);
  }

  private int placeOf(int group) {
    int found = Arrays.binarySearch(groups, 0, size, group);
    return found >= 0 ? found : -found - 1;
  }
}
