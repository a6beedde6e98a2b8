package io.cruet.protocol.internal;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Tells the threads of a job to give up. Any thread may set it, and the first reason stands. */
public final class Stop {
  private final AtomicReference<@Nullable RuntimeException> reason = new AtomicReference<>();

  public void request(RuntimeException why) {
    reason.compareAndSet(null, why);
  }

  public Optional<RuntimeException> reason() {
    return Optional.ofNullable(reason.get());
  }

  /** Throws the reason, if there is one. */
  public void check() {
    RuntimeException why = reason.get();
    if (why != null) {
      throw why;
    }
  }
}
