package io.cruet.store.internal;

/**
 * Measures, for each thread, the time spent copying to or from remote memory, or waiting for such
 * transfers.
 */
public final class TransferClock {
  private static final ThreadLocal<TransferClock> OWN = ThreadLocal.withInitial(TransferClock::new);

  private long nanos;

  private TransferClock() {}

  /** Returns this thread's total. */
  public static long nanos() {
    return OWN.get().nanos;
  }

  /**
   * Starts timing, and returns the token to pass to {@link #stop}. Nested intervals are counted
   * only once.
   */
  public static long start() {
    return System.nanoTime() - nanos();
  }

  public static void stop(long start) {
    OWN.get().nanos = System.nanoTime() - start;
  }
}
