package io.cruet.graph.internal.parallel;

import io.cruet.graph.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A fixed set of threads, of which the caller is number 0. One thread at a time may call it, and
 * never from within one of its tasks. What the caller did before a call is visible to the task, and
 * what the task did is visible after the call.
 */
public final class ThreadPool implements AutoCloseable {
  public static final int MAX_THREADS = 1024;

  /** Work that ends sooner than this is not worth waking another thread for. */
  private static final long SOLO_NANOS = 40_000;

  /** How long an idle thread spins before it parks. Most gaps between phases are shorter. */
  private static final long SPIN_NANOS = 100_000;

  private static final int COPY_ELEMENTS = 1 << 15;

  private static final long PARK_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Work on the numbers from {@code from} up to {@code to}. */
  @FunctionalInterface
  public interface RangeTask {
    void run(int thread, int from, int to);
  }

  /** Work on one number. */
  @FunctionalInterface
  public interface ItemTask {
    void run(int thread, int item);
  }

  private final int size;
  private final int[] asOneNode;
  private final boolean[] pinned;
  private final List<Thread> helpers = new ArrayList<>();
  private volatile @Nullable ParallelLoop current;
  private volatile boolean closed;

  /**
   * When the last loop that was shared with the other threads ended. They spin for a while after
   * it.
   */
  private long lastShared = System.nanoTime() - SPIN_NANOS;

  private @Nullable NumaNodes nodes;

  public ThreadPool(int size) {
    checkSize(size);
    this.size = size;
    this.asOneNode = new int[] {0, size};
    this.pinned = new boolean[size];
  }

  public static void checkSize(int size) {
    if (size < 1 || size > MAX_THREADS) {
      throw new BadInputException("threads must be from 1 to " + MAX_THREADS + ", not " + size);
    }
  }

  public int size() {
    return size;
  }

  /** Runs a task for each number below {@code count}, and throws the first failure, if any. */
  public void forEach(int count, ItemTask task) {
    forRanges(count, 1, (thread, from, to) -> task.run(thread, from));
  }

  /** Covers the numbers below {@code count} in chunks of at most {@code grain}. */
  public void forRanges(int count, int grain, RangeTask task) {
    share(0, count, grain, task);
  }

  /**
   * As {@link #forRanges}, for work that is often tiny: the caller starts alone, and wakes the
   * other threads only if the work turns out to last, or they are still spinning.
   */
  public void forRangesOnDemand(int count, int grain, RangeTask task) {
    long start = System.nanoTime();
    int done = 0;
    if (size > 1 && count > grain && start - lastShared < SPIN_NANOS) {
      share(0, count, grain, task);
      return;
    }
    for (int step = 1;
        done < count && System.nanoTime() - start < SOLO_NANOS;
        step = Math.min(grain, step * 2)) {
      int end = Math.min(count, done + step);
      task.run(0, done, end);
      done = end;
    }
    share(done, count, grain, task);
  }

  /** Returns each NUMA node's first thread, and then the number of threads. */
  public int[] firstThreadsOfNodes() {
    return nodes().firstThreads(size);
  }

  /**
   * Shares out the copying or filling of that many array elements, if they are enough to be worth
   * it.
   */
  public void forCopy(int count, RangeTask copy) {
    forRangesOnDemand(
        (count + COPY_ELEMENTS - 1) / COPY_ELEMENTS,
        1,
        (thread, from, to) ->
            copy.run(thread, from * COPY_ELEMENTS, Math.min(count, to * COPY_ELEMENTS)));
  }

  private NumaNodes nodes() {
    if (nodes == null) {
      nodes = NumaNodes.ofThisMachine();
    }
    return nodes;
  }

  /**
   * As {@link #forRanges}, where each node starts on the section from one bound up to the next. The
   * pool's own threads stay on their nodes from then on.
   */
  public void forSections(int[] bounds, int grain, RangeTask task) {
    NumaNodes machine = nodes();
    int[] firsts = machine.firstThreads(size);
    run(
        new ParallelLoop(
            bounds,
            firsts,
            grain,
            (thread, from, to) -> {
              if (thread > 0 && !pinned[thread]) {
                pinned[thread] = true;
                machine.pin(ParallelLoop.nodeOf(thread, firsts));
              }
              task.run(thread, from, to);
            }),
        true);
  }

  private void share(int from, int to, int grain, RangeTask task) {
    if (from < to) {
      run(new ParallelLoop(new int[] {from, to}, asOneNode, grain, task), to - from > 1);
    }
  }

  private void run(ParallelLoop loop, boolean shared) {
    if (shared) {
      current = loop;
      wakeHelpers();
    }
    loop.work(0);
    long start = System.nanoTime();
    // No deadline fits here: the others are running the same task as the caller just did.
    while (loop.isBusy()) {
      idle(start, SPIN_NANOS);
    }
    current = null;
    lastShared = shared ? System.nanoTime() : lastShared;
    loop.throwFailure();
  }

  private void wakeHelpers() {
    while (helpers.size() < size - 1) {
      int number = helpers.size() + 1;
      Thread helper = new Thread(() -> help(number), "cruet-" + number);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    helpers.forEach(LockSupport::unpark);
  }

  private void help(int thread) {
    long idleSince = System.nanoTime();
    while (!closed) {
      if (joinCurrent(thread)) {
        idleSince = System.nanoTime();
      } else {
        idle(idleSince, PARK_NANOS);
      }
    }
  }

  private boolean joinCurrent(int thread) {
    ParallelLoop loop = current;
    return loop != null && loop.work(thread);
  }

  private static void idle(long since, long parkNanos) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
    } else {
      LockSupport.parkNanos(parkNanos);
    }
  }

  @Override
  public void close() {
    closed = true;
    helpers.forEach(LockSupport::unpark);
  }
}
