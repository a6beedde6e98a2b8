package io.cruet.store;

import io.cruet.store.internal.Completions;
import java.time.Duration;

/**
 * Transfers that are in flight together. One thread at a time uses a batch, and may use it again.
 */
public final class Batch {
  private static final Duration DEFAULT_DEADLINE = Duration.ofSeconds(30);

  private final Completions completions = new Completions();

  /** Waits up to 30 seconds for every transfer, and throws the first failure among them. */
  public void await() {
    await(DEFAULT_DEADLINE);
  }

  /** Waits for every transfer, and throws the first failure among them. */
  public void await(Duration deadline) {
    completions.await(deadline);
  }

  Completions completions() {
    return completions;
  }
}
