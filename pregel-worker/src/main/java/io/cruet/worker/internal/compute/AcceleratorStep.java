package io.cruet.worker.internal.compute;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SentMessages;
import io.cruet.worker.internal.pull.BroadcastSnapshot;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;

/**
 * An accelerator's view of a superstep in which a partition pulls. A group is 64 consecutive
 * vertices, and a set of them is a bit mask. Methods that take a group's first id may be called by
 * several threads at once, for different groups.
 */
public final class AcceleratorStep {
  /**
   * What has happened to a group's vertices on a device, as a bit for each. One thread reuses it
   * from group to group.
   */
  public static final class Effects {
    public long ran;
    public long changed;
    public long halted;
    public long finished;
    public long sent;
    public long sentBack;

    /** The vertices that the kernel has left to {@code compute()}. */
    public long deferred;

    // Indexed by a vertex's position in the group.
    public final long[] values = new long[Long.SIZE];
    public final long[] messages = new long[Long.SIZE];
  }

  private final JobContext job;
  private final Step step;
  private final VertexState state;
  private final PartitionMessages messages;
  private final Inbox inbox;
  private final Worklist work;

  /** For each group, the vertices that neither a device nor a thread has dealt with yet. */
  private final long[] left;

  private final LongAdder outEdges = new LongAdder();
  private final LongAdder inEdges = new LongAdder();

  public AcceleratorStep(
      JobContext job, Step step, VertexState state, PartitionMessages messages, Worklist work) {
    this.job = job;
    this.step = step;
    this.state = state;
    this.messages = messages;
    this.inbox = messages.inbox();
    this.work = work;
    this.left = new long[state.span.groups()];
    Arrays.fill(left, state.span.firstGroup(), left.length, -1);
  }

  public VertexSpan span() {
    return state.span;
  }

  public Step step() {
    return step;
  }

  /** Returns the broadcasts that were sent in a direction, if any were. */
  public Optional<BroadcastSnapshot> posted(Direction direction) {
    return job.tables().snapshot(direction);
  }

  /** Returns the vertices' values, indexed by their slots in the {@link #span}. */
  public long[] values() {
    return state.words;
  }

  /**
   * Returns the counts of this superstep. Only the calling thread of {@link
   * io.cruet.worker.internal.Accelerators.Offload#run} may add to them.
   */
  public WorkCounters counters() {
    return job.messages().counters();
  }

  private int groupOf(int groupStart) {
    return (groupStart - state.span.base()) >>> 6;
  }

  /**
   * Returns the vertices of a group that a device may run. One that has a message in the inbox is
   * left to the threads.
   */
  private long eligible(int groupStart) {
    VertexSpan span = state.span;
    return groupStart + 64 <= span.start() || groupStart >= span.end()
        ? 0
        : span.members(groupOf(groupStart)) & ~inbox.peek(groupStart);
  }

  public long awake(int groupStart) {
    long eligible = eligible(groupStart);
    return eligible == 0 ? 0 : eligible & state.awake[groupOf(groupStart)];
  }

  /** Returns the vertices of a group that a device may run, and that have not finished. */
  public long listening(int groupStart) {
    long eligible = eligible(groupStart);
    return eligible == 0 ? 0 : eligible & ~state.finished[groupOf(groupStart)];
  }

  /** Applies a device's results for a group to the partition's values, votes and broadcasts. */
  public void absorb(int groupStart, Effects effects, OffsetCursor out, OffsetCursor in) {
    if (groupStart + 64 <= state.span.start() || groupStart >= state.span.end()) {
      return;
    }
    int group = groupOf(groupStart);
    left[group] = effects.deferred | inbox.peek(groupStart);
    state.awake[group] = (state.awake[group] & ~effects.ran) | (effects.ran & ~effects.halted);
    state.finished[group] = (state.finished[group] & ~effects.ran) | effects.finished;
    if (effects.finished != 0) {
      inbox.noteFinished();
    }
    if (effects.ran != 0 && job.plan().versioned()) {
      state.dirty.vertices[group] |= effects.ran;
      state.dirty.addGroup(group);
    }
    for (long rest = effects.changed; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      state.words[group << 6 | place] = effects.values[place];
    }
    boolean directed = job.graph().header().directed();
    outEdges.add(
        broadcast(
            Direction.OUT,
            group,
            directed ? effects.sent : effects.sent | effects.sentBack,
            effects.messages,
            out));
    inEdges.add(
        broadcast(Direction.IN, group, directed ? effects.sentBack : 0, effects.messages, in));
  }

  private long broadcast(
      Direction direction, int group, long senders, long[] words, OffsetCursor offsets) {
    if (senders == 0) {
      return 0;
    }
    int groupStart = state.span.base() + (group << 6);
    offsets.cover(state.span.first(group), state.span.last(group));
    long edges = offsets.degrees(groupStart, senders);
    if (edges > 0) {
      messages.broadcasts(direction).buffer().put(groupStart, senders, words);
    }
    return edges;
  }

  /**
   * Runs on the worker's threads the vertices that devices have left, in the groups from id {@code
   * from} up to {@code to}. No device may be working on those groups.
   */
  public void runOnThreads(int from, int to) {
    work.clear();
    for (int group = Math.max(0, (from - state.span.base()) >> 6);
        group < left.length && state.span.base() + (group << 6) < to;
        group++) {
      if (left[group] != 0) {
        work.add(group);
      }
    }
    work.visit(
        (thread, group) -> {
          thread.compute(group, left[group]);
          left[group] = 0;
        });
  }

  /** Throws if the job has been stopped. */
  public void check() {
    job.cancellation().check();
  }

  public void report(SentMessages sentMessages) {
    sentMessages.addBroadcasts(Direction.OUT, outEdges.sum(), 0);
    sentMessages.addBroadcasts(Direction.IN, inEdges.sum(), 0);
  }
}
