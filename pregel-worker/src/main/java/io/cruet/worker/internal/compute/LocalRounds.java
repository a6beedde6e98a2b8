package io.cruet.worker.internal.compute;

import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.state.ActiveVertices;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.OptionalLong;

/**
 * One superstep of a monotone program, in which a partition goes on without a barrier, as in
 * GX-Plug. In a round, a thread takes a slice and runs it until it sends itself no more messages;
 * then the slices exchange messages. When none is left, the partition moves to its own next level.
 */
public final class LocalRounds {
  /**
   * A partition that ran further ahead of its neighbours would have more to correct, and its job
   * would seem to stand still.
   */
  private static final int MAX_ROUNDS = 128;

  /**
   * In one round, a slice stops taking its own messages after the work of this many passes over all
   * its groups.
   */
  private static final int MAX_SWEEPS = 256;

  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexState state;
  private final Inbox inbox;
  private final IntArrayList slices = new IntArrayList();

  /** A bit for each group that has a vertex which was left awake. */
  private final long[] awake;

  public LocalRounds(JobContext job, ComputeThreads threads, VertexState state, Inbox inbox) {
    this.job = job;
    this.threads = threads;
    this.state = state;
    this.inbox = inbox;
    this.awake = new long[state.active.words()];
  }

  /**
   * Runs rounds, and returns whether it has woken any level itself. Messages that are left after
   * the last round stay in the outboxes.
   */
  public boolean run(Step step) {
    boolean movedOn = false;
    boolean woken = step.wake() == Step.Wake.LEVEL;
    inbox.reserve(0);
    threads.nextPass(step.level(), true);
    for (int round = 1; ; round++) {
      runRound(woken);
      woken = false;
      job.messages().counters().add(Counter.LOCAL_ROUNDS, 1);
      boolean anyAwake = threads.takeLeftAwake();
      if (round == MAX_ROUNDS) {
        return movedOn;
      } else if (!inbox.takeOwn()) {
        OptionalLong level = state.lowestLevel();
        if (anyAwake || level.isEmpty()) {
          return movedOn;
        }
        state.wakeLevel(level.getAsLong());
        threads.nextPass(level.getAsLong(), true);
        movedOn = true;
        woken = true;
      }
    }
  }

  private void runRound(boolean woken) {
    int shift = job.messages().slices().shift();
    slices.clear();
    state.active.markListed();
    for (int word = 0; word < awake.length; word++) {
      int slice = (state.span.base() + (word << 12)) >>> shift;
      if (state.active.markedGroups(word) != 0 && (slices.isEmpty() || slices.topInt() != slice)) {
        slices.add(slice);
      }
    }
    job.pool()
        .forRangesOnDemand(
            slices.size(),
            4,
            (thread, from, to) -> {
              for (int i = from; i < to; i++) {
                settle(slices.getInt(i), shift, woken, threads.enter(thread));
              }
            });
    threads.unpin();
  }

  /**
   * Passes over a slice's active groups in the order of their ids until none is active, and repeats
   * a group for as long as it gets messages. Vertices that a level has woken first run with no
   * messages, as they would after a barrier.
   */
  private void settle(int slice, int shift, boolean woken, ComputeThread computeThread) {
    ActiveVertices active = state.active;
    int offset = (slice << shift) - state.span.base();
    int firstWord = Math.max(0, offset >> 12);
    int endWord = Math.min(active.words(), (offset >> 12) + (1 << (shift - 12)));
    long calls = (long) MAX_SWEEPS << (shift - 6);
    boolean reads = !woken;
    for (boolean busy = true; busy; reads = true) {
      job.cancellation().check();
      if (reads && calls > 0) {
        inbox.takeOwn(slice, computeThread.outbox(), true);
      }
      busy = false;
      for (int word = firstWord; word < endWord; word++) {
        for (long ahead = -1; (active.markedGroups(word) & ahead) != 0; ) {
          long bit = Long.lowestOneBit(active.markedGroups(word) & ahead);
          int group = word << 6 | Long.numberOfTrailingZeros(bit);
          ahead = -bit;
          busy = true;
          active.setMarkedGroups(word, active.markedGroups(word) & ~bit);
          computeThread.compute(group);
          awake[word] = state.awake[group] == 0 ? awake[word] & ~bit : awake[word] | bit;
          if (reads && --calls > 0) {
            computeThread.outbox().flush();
            inbox.takeOwn(slice, computeThread.outbox(), false);
          }
        }
      }
      computeThread.outbox().flush();
    }
    for (int word = firstWord; word < endWord; word++) {
      active.setMarkedGroups(word, awake[word]);
      awake[word] = 0;
    }
  }
}
