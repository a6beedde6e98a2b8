package io.cruet.protocol.internal;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Tells the threads of a job to give up. Any thread may set it, and the first reason stands. */
public final class CancellationToken {
  private final CompletableFuture<RuntimeException> reason = new CompletableFuture<>();

  public void request(RuntimeException why) {
    reason.complete(why);
  }

  public Optional<RuntimeException> reason() {
    return Optional.ofNullable(reason.getNow(null));
  }

  /** Throws the reason, if there is one. */
  public void check() {
    if (reason.isDone()) {
      throw reason.join();
    }
  }

  CompletableFuture<RuntimeException> requested() {
    return reason;
  }
}
