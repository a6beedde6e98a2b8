package io.cruet.store.internal.trust;

import io.cruet.store.internal.Patience;
import java.time.Duration;

/**
 * A cluster's times for recovery.
 *
 * @param session how long a silent process stays a member
 * @param outage how long a job, or its client, waits for a kind of process of which none is left
 * @param checkpoint how long a job runs between checkpoints
 */
public record Timing(Duration session, Duration outage, Duration checkpoint) {
  public static final Timing DEFAULT =
      new Timing(Patience.seconds(8), Patience.seconds(60), Duration.ofMinutes(1));
}
