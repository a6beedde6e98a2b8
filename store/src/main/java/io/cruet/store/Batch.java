package io.cruet.store;

import io.cruet.store.internal.CompletionCounter;
import java.time.Duration;

/**
 * A group of asynchronous reads and writes that are awaited together. Any thread may add to a
 * batch, and it can be reused once it has been awaited.
 */
public final class Batch {

  private final CompletionCounter completions = new CompletionCounter();

  /** Waits up to 30 seconds for every transfer, and throws the first failure among them. */
  public void await() {
    await(CompletionCounter.DEADLINE);
  }

  /** Waits for every transfer, and throws the first failure among them. */
  public void await(Duration deadline) {
    completions.await(deadline);
  }

  CompletionCounter completions() {
    return completions;
  }
}
