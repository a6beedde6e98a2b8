package io.cruet.graph.internal.parallel;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One parallel loop, scheduled as in Gemini: each thread works through a contiguous share of the
 * range, and then steals chunks from the other shares, first those of its own NUMA node.
 */
final class ParallelLoop {
  /** Keeps the shares' counters on separate cache lines. */
  private static final int STRIDE = 32;

  private final int grain;
  private final int shares;

  /** Where each thread's share starts, and the last ends. */
  private final int[] starts;

  /** Each NUMA node's first thread, and then the number of threads. */
  private final int[] nodes;

  private final ThreadPool.RangeTask task;
  private final AtomicIntegerArray claimed;
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean drained;

  /**
   * Gives each node's threads equal shares of its section, which runs from one bound up to the
   * next.
   */
  ParallelLoop(int[] bounds, int[] nodes, int grain, ThreadPool.RangeTask task) {
    this.nodes = nodes;
    this.grain = grain;
    this.shares = nodes[nodes.length - 1];
    this.starts = new int[shares + 1];
    for (int node = 0; node < nodes.length - 1; node++) {
      int threads = nodes[node + 1] - nodes[node];
      for (int i = 0; i <= threads; i++) {
        starts[nodes[node] + i] =
            bounds[node] + (int) ((long) (bounds[node + 1] - bounds[node]) * i / threads);
      }
    }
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
      int node = nodeOf(thread, nodes);
      int near = nodes[node + 1] - nodes[node];
      for (int i = 0; i < shares; i++) {
        drain(
            thread,
            i < near
                ? nodes[node] + (thread - nodes[node] + i) % near
                : (nodes[node] + i) % shares);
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
    int start = starts[share];
    int size = starts[share + 1] - start;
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

  static int nodeOf(int thread, int[] nodes) {
    int found = Arrays.binarySearch(nodes, thread);
    return found >= 0 ? found : -found - 2;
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
