package io.cruet.protocol.internal;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Tells a job's threads to stop. Any thread may request cancellation, and the first reason is kept.
 */
public final class CancellationToken {
  private final CompletableFuture<RuntimeException> reason = new CompletableFuture<>();

  public void request(RuntimeException why) {
    reason.complete(why);
  }

  public Optional<RuntimeException> reason() {
    return Optional.ofNullable(reason.getNow(null));
  }

  /** Throws the reason for cancellation, if cancellation has been requested. */
  public void check() {
    if (reason.isDone()) {
      throw reason.join();
    }
  }

  CompletableFuture<RuntimeException> requested() {
    return reason;
  }
}
