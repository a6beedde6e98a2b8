package io.cruet.store.internal;

import java.time.Duration;
import java.util.Objects;

/**
 * Multiplies the cluster's short timeouts by the factor in {@code CRUET_PATIENCE}, for very slow
 * machines such as emulated ones.
 */
public final class TimeoutScale {
  public static final String VARIABLE = "CRUET_PATIENCE";

  private static final String GIVEN = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
  private static final int FACTOR = GIVEN.matches("[1-9]\\d?") ? Integer.parseInt(GIVEN) : 1;

  private TimeoutScale() {}

  public static Duration seconds(int usual) {
    return Duration.ofSeconds((long) usual * FACTOR);
  }
}
