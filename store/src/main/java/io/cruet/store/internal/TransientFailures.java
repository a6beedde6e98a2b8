package io.cruet.store.internal;

import io.cruet.store.StoreException;
import java.util.Optional;
import java.util.Set;

/**
 * Recognises store failures that may succeed on a retry or on another process, as opposed to those
 * that would only happen again.
 */
public final class TransientFailures {
  private static final Set<StoreException.Reason> TRANSIENT =
      Set.of(
          StoreException.Reason.UNREACHABLE,
          StoreException.Reason.UNFINISHED,
          StoreException.Reason.MISSING,
          StoreException.Reason.FENCED);
  private static final int MAX_CAUSES = 16;

  private TransientFailures() {}

  /**
   * Returns the transient store failure in a chain of causes, if there is one. A vertex program may
   * have wrapped it.
   */
  public static Optional<StoreException> behind(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; i < MAX_CAUSES && cause != null; i++, cause = cause.getCause()) {
      if (cause instanceof StoreException found) {
        return Optional.of(found).filter(one -> TRANSIENT.contains(one.reason()));
      }
    }
    return Optional.empty();
  }
}
