package io.cruet.store.internal;

/** The time that a thread has spent on memory in other processes, copying it or waiting for it. */
public final class TransferClock {
  private static final ThreadLocal<TransferClock> OWN = ThreadLocal.withInitial(TransferClock::new);

  private long nanos;

  private TransferClock() {}

  /** Returns this thread's total. */
  public static long nanos() {
    return OWN.get().nanos;
  }

  /** Returns what to pass to {@link #stop}. Such pairs may nest, and the time then counts once. */
  public static long start() {
    return System.nanoTime() - nanos();
  }

  public static void stop(long start) {
    OWN.get().nanos = System.nanoTime() - start;
  }
}
