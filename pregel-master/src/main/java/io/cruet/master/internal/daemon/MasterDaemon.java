package io.cruet.master.internal.daemon;

import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.Rejoiner;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a cluster's jobs in the order of their submission, whenever it is the leader among the
 * masters.
 */
public final class MasterDaemon implements AutoCloseable {
  /** How long a job that has ended is kept. */
  public static final Duration RETENTION = Duration.ofHours(24);

  private final Rejoiner<MasterTenure> rejoiner;

  public MasterDaemon(ClusterSettings settings) {
    AtomicBoolean hadWorkers = new AtomicBoolean();
    this.rejoiner =
        new Rejoiner<>(
            "master", settings, link -> new MasterTenure(link, settings.timing(), hadWorkers));
  }

  /** A job that is running is left to the next master. */
  @Override
  public void close() {
    rejoiner.close();
  }
}
