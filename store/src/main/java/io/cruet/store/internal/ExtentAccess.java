package io.cruet.store.internal;

import org.jspecify.annotations.Nullable;

/** The data path to one extent. It is safe for any number of threads. */
public interface ExtentAccess<A> {
  /**
   * Starts a transfer that lies within one chunk. A transport either finishes it, or throws, before
   * it returns; or it calls {@link Completions#expect} now and reports the outcome there later.
   */
  void start(Operation operation, long offset, A array, int at, int count, Completions completions);

  /** As {@link #start}, and waits for the end. */
  default void transfer(Operation operation, long offset, A array, int at, int count) {
    Completions completions = new Completions();
    start(operation, offset, array, at, count, completions);
    completions.await(Completions.DEADLINE);
  }

  /**
   * Returns whether {@link #start} returns before a transfer has ended, so that work can overlap
   * it.
   */
  default boolean isAsynchronous() {
    return false;
  }

  /**
   * Returns the server's own array for a chunk, or null if it is unsealed or in another process.
   */
  default @Nullable A lend(int chunk) {
    return null;
  }
}
