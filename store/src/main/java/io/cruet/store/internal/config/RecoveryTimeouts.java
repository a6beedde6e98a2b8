package io.cruet.store.internal.config;

import io.cruet.store.internal.TimeoutScale;
import java.time.Duration;

/**
 * The timeouts and intervals that govern failure detection and recovery.
 *
 * @param session the ZooKeeper session timeout, after which a silent process counts as dead
 * @param outage how long a job or its client waits while the cluster has no process of a kind that
 *     it needs, such as no worker
 * @param checkpoint how long a job runs between checkpoints
 */
public record RecoveryTimeouts(Duration session, Duration outage, Duration checkpoint) {
  public static final RecoveryTimeouts DEFAULT =
      new RecoveryTimeouts(
          TimeoutScale.seconds(8), TimeoutScale.seconds(60), Duration.ofMinutes(1));
}
