package io.cruet.store.internal;

import io.cruet.store.StoreException;
import java.util.Optional;
import java.util.Set;

/**
 * Tells failures that may pass, or that another process may not have, from those that would only be
 * repeated.
 */
public final class TransientFailures {
  private static final Set<StoreException.Reason> PASSING =
      Set.of(
          StoreException.Reason.UNREACHABLE,
          StoreException.Reason.UNFINISHED,
          StoreException.Reason.MISSING,
          StoreException.Reason.FENCED);
  private static final int MAX_CAUSES = 16;

  private TransientFailures() {}

  /** Returns the outage behind a failure, if there is one. A program's code may have wrapped it. */
  public static Optional<StoreException> behind(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; i < MAX_CAUSES && cause != null; i++, cause = cause.getCause()) {
      if (cause instanceof StoreException found) {
        return Optional.of(found).filter(one -> PASSING.contains(one.reason()));
      }
    }
    return Optional.empty();
  }
}
