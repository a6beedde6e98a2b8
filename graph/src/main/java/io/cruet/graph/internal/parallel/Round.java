package io.cruet.graph.internal.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One parallel loop, scheduled as in Gemini: each thread works through a contiguous share of the
 * range, and then steals chunks from the other shares.
 */
final class Round {
  /** Keeps the shares' counters on separate cache lines. */
  private static final int STRIDE = 32;

  private final int from;
  private final int length;
  private final int grain;
  private final int shares;
  private final Team.RangeTask task;
  private final AtomicIntegerArray claimed;
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean drained;

  Round(int from, int to, int grain, int shares, Team.RangeTask task) {
    this.from = from;
    this.length = to - from;
    this.grain = grain;
    this.shares = shares;
    this.task = task;
    this.claimed = new AtomicIntegerArray(shares * STRIDE);
  }

  /** Runs chunks until none is left. Returns false, at once, to a thread that comes too late. */
  boolean work(int thread) {
    if (drained) {
      return false;
    }
    inside.incrementAndGet();
    try {
      for (int i = 0; i < shares; i++) {
        drain(thread, (thread + i) % shares);
      }
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
    } finally {
      drained = true;
      inside.decrementAndGet();
    }
    return true;
  }

  private void drain(int thread, int share) {
    int start = startOf(share);
    int size = startOf(share + 1) - start;
    while (failure.get() == null) {
      int done = claimed.get(share * STRIDE);
      if (done == size) {
        return;
      }
      // Chunks start small and grow, since hubs have the lowest ids and cost the most.
      int chunk = Math.min(Math.min(grain, 1 + (start + done) / 16), size - done);
      if (claimed.compareAndSet(share * STRIDE, done, done + chunk)) {
        task.run(thread, start + done, start + done + chunk);
      }
    }
  }

  private int startOf(int share) {
    return from + (int) ((long) length * share / shares);
  }

  boolean isBusy() {
    return inside.get() > 0;
  }

  void throwFailure() {
    Throwable first = failure.get();
    if (first instanceof Error error) {
      throw error;
    }
    if (first instanceof RuntimeException exception) {
      throw exception;
    }
    if (first != null) {
      throw new IllegalStateException(first);
    }
  }
}
