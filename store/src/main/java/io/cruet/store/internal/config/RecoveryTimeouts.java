package io.cruet.store.internal.config;

import io.cruet.store.internal.TimeoutScale;
import java.time.Duration;

/**
 * A cluster's times for recovery.
 *
 * @param session how long a silent process stays a member
 * @param outage how long a job, or its client, waits for a kind of process of which none is left
 * @param checkpoint how long a job runs between checkpoints
 */
public record RecoveryTimeouts(Duration session, Duration outage, Duration checkpoint) {
  public static final RecoveryTimeouts DEFAULT =
      new RecoveryTimeouts(
          TimeoutScale.seconds(8), TimeoutScale.seconds(60), Duration.ofMinutes(1));
}
