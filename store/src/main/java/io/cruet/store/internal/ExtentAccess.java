package io.cruet.store.internal;

import io.cruet.store.internal.config.TransportKind;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one extent, which is the part of a region that one server holds. Each transport
 * implements it. It is safe for any number of threads.
 */
public interface ExtentAccess<A> {
  /**
   * Starts a transfer that lies within one chunk. A synchronous transport finishes it or throws
   * before returning. An asynchronous one calls {@link CompletionCounter#expect} now, and reports
   * the outcome to that counter later.
   */
  void start(
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions);

  /** Performs a transfer that lies within one chunk, and waits until it has finished. */
  default void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    CompletionCounter completions = CompletionCounter.ofThisThread();
    start(direction, offset, array, at, count, completions);
    completions.await(CompletionCounter.DEADLINE);
  }

  /** Returns the transport in use, or null if the extent is in this process. */
  default @Nullable TransportKind transport() {
    return null;
  }

  /**
   * Returns the server's own array for a chunk, or null if it is unsealed or in another process.
   */
  default @Nullable A lend(int chunk) {
    return null;
  }
}
