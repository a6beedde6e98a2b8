package io.cruet.worker.internal.compute;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.OptionalLong;
import java.util.Set;

/**
 * One superstep of a monotone program, in which a partition goes on without a barrier, as in
 * GX-Plug. In a round, a thread takes a slice and runs it until its mail to itself has died out;
 * then the slices exchange mail. When none is left, the partition moves to its own next level.
 */
public final class LocalRounds {
  /**
   * A partition that ran further ahead of its neighbours would have more to correct, and its job
   * would seem to stand still.
   */
  private static final int MAX_ROUNDS = 128;

  /** A slice stops reading its own mail after this many times as many calls as it has groups. */
  private static final int MAX_SWEEPS = 256;

  private final JobContext job;
  private final ComputeThreads threads;
  private final VertexState state;
  private final Inbox inbox;
  private final IntArrayList slices = new IntArrayList();

  /** As the state's marks of the groups that are due, for those that are left awake. */
  private final long[] awake;

  public LocalRounds(JobContext job, ComputeThreads threads, VertexState state, Inbox inbox) {
    this.job = job;
    this.threads = threads;
    this.state = state;
    this.inbox = inbox;
    this.awake = new long[state.due.length];
  }

  /** Runs rounds, and returns whether it has rung any alarms itself. It leaves the inbox empty. */
  public boolean run(Step step, Set<Direction> directions) {
    boolean rung = false;
    boolean woken = step.wake() == Step.Wake.LEVEL;
    for (int round = 1; ; round++) {
      runRound(woken);
      woken = false;
      job.office().counters().add(WorkCounters.Counter.LOCAL_ROUNDS, 1);
      boolean anyAwake = threads.takeLeftAwake();
      if (round == MAX_ROUNDS) {
        return rung;
      } else if (!inbox.takeOwn(state.due)) {
        OptionalLong level = state.lowestAlarm();
        if (anyAwake || level.isEmpty()) {
          return rung;
        }
        state.ring(level.getAsLong());
        threads.nextTurn(level.getAsLong(), directions);
        rung = true;
        woken = true;
      }
    }
  }

  private void runRound(boolean woken) {
    int shift = job.office().slices().shift();
    slices.clear();
    for (int word = 0; word < awake.length; word++) {
      int slice = (state.span.base() + (word << 12)) >>> shift;
      if (state.due[word] != 0 && (slices.isEmpty() || slices.topInt() != slice)) {
        slices.add(slice);
      }
    }
    job.pool()
        .forRangesOnDemand(
            slices.size(),
            4,
            (thread, from, to) -> {
              for (int i = from; i < to; i++) {
                settle(slices.getInt(i), shift, woken, threads.enter(thread, state, inbox));
              }
            });
    threads.all().forEach(ComputeThread::unpin);
  }

  /**
   * Runs a slice's due groups in the order of their ids, round and round, and stays at a group for
   * as long as it gets mail. Vertices that a level has woken first run with none, as they would
   * after a barrier.
   */
  private void settle(int slice, int shift, boolean woken, ComputeThread computeThread) {
    long[] due = state.due;
    int offset = (slice << shift) - state.span.base();
    int firstWord = Math.max(0, offset >> 12);
    int endWord = Math.min(due.length, (offset >> 12) + (1 << (shift - 12)));
    long calls = (long) MAX_SWEEPS << (shift - 6);
    boolean reads = !woken;
    for (boolean busy = true; busy; reads = true) {
      job.cancellation().check();
      if (reads && calls > 0) {
        inbox.takeOwn(slice, computeThread.outbox(), true, due);
      }
      busy = false;
      for (int word = firstWord; word < endWord; word++) {
        for (long ahead = -1; (due[word] & ahead) != 0; ) {
          long bit = Long.lowestOneBit(due[word] & ahead);
          int group = word << 6 | Long.numberOfTrailingZeros(bit);
          ahead = -bit;
          busy = true;
          due[word] &= ~bit;
          computeThread.compute(group);
          awake[word] = state.awake[group] == 0 ? awake[word] & ~bit : awake[word] | bit;
          if (reads && --calls > 0) {
            computeThread.outbox().flush();
            inbox.takeOwn(slice, computeThread.outbox(), false, due);
          }
        }
      }
      computeThread.outbox().flush();
    }
    for (int word = firstWord; word < endWord; word++) {
      due[word] = awake[word];
      awake[word] = 0;
    }
  }
}
