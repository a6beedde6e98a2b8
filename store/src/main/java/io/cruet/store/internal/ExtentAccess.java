package io.cruet.store.internal;

import io.cruet.store.internal.config.TransportKind;
import org.jspecify.annotations.Nullable;

/** The data path to one extent. It is safe for any number of threads. */
public interface ExtentAccess<A> {
  /**
   * Starts a transfer that lies within one chunk. A transport either finishes it, or throws, before
   * it returns; or it calls {@link CompletionCounter#expect} now and reports the outcome there
   * later.
   */
  void start(
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions);

  /** As {@link #start}, and waits for the end. */
  default void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    CompletionCounter completions = CompletionCounter.ofThisThread();
    start(direction, offset, array, at, count, completions);
    completions.await(CompletionCounter.DEADLINE);
  }

  /** Returns how it reaches another process, or null if the extent is in this one. */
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
