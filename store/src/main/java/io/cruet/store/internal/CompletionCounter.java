package io.cruet.store.internal;

import io.cruet.store.StoreException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Counts the outstanding transfers that one caller waits for, and keeps their first failure. Any
 * thread may report a transfer's outcome.
 */
public final class CompletionCounter {
  /** How long a transfer or a request may take. */
  public static final Duration DEADLINE = TimeoutScale.seconds(30);

  private static final ThreadLocal<CompletionCounter> OWN =
      ThreadLocal.withInitial(CompletionCounter::new);

  private int pending;
  private @Nullable StoreException failure;

  /**
   * Returns this thread's reusable counter. A new one replaces it if an earlier wait was abandoned
   * with transfers still outstanding.
   */
  public static CompletionCounter ofThisThread() {
    CompletionCounter own = OWN.get();
    if (!own.isClean()) {
      own = new CompletionCounter();
      OWN.set(own);
    }
    return own;
  }

  private synchronized boolean isClean() {
    return pending == 0 && failure == null;
  }

  public synchronized boolean isIdle() {
    return pending == 0;
  }

  /** Registers a transfer, which must later be ended by {@link #succeed} or {@link #fail}. */
  public synchronized void expect() {
    pending++;
  }

  public synchronized void succeed() {
    if (--pending == 0) {
      notifyAll();
    }
  }

  public synchronized void fail(StoreException cause) {
    if (failure == null) {
      failure = cause;
    }
    succeed();
  }

  /** Waits until nothing is in flight, then throws the first failure, if any, and forgets it. */
  public synchronized void await(Duration deadline) {
    if (pending > 0) {
      waitForPending(deadline);
    }
    StoreException first = failure;
    failure = null;
    if (first != null) {
      throw first;
    }
  }

  private void waitForPending(Duration deadline) {
    long start = TransferClock.start();
    long end = System.nanoTime() + deadline.toNanos();
    try {
      while (pending > 0) {
        long left = end - System.nanoTime();
        if (left <= 0) {
          throw new StoreException(
              StoreException.Reason.UNFINISHED,
              pending + " transfers were unfinished after " + deadline.toMillis() + " ms");
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          StoreException.Reason.UNFINISHED,
          "interrupted while waiting for " + pending + " transfers");
    } finally {
      TransferClock.stop(start);
    }
  }
}
