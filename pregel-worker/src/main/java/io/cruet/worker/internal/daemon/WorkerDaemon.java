package io.cruet.worker.internal.daemon;

import io.cruet.graph.CacheOptions;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.StoreException;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.Rejoiner;
import java.time.Duration;

/** Serves a cluster's jobs, one at a time, from when it is made until it is closed. */
public final class WorkerDaemon implements AutoCloseable {
  private final Duration patience;
  private final Rejoiner<WorkerTenure> rejoiner;

  public WorkerDaemon(ClusterSettings settings, int threads, CacheOptions options) {
    long bytes = options.capacity().orElse(Runtime.getRuntime().maxMemory() / 3);
    new Team(threads).close();
    this.patience = settings.timing().outage();
    this.rejoiner =
        new Rejoiner<>(
            "worker",
            settings,
            link ->
                new WorkerTenure(
                    link,
                    threads,
                    options.blockBytes().isPresent()
                        ? ClockCache.copying(bytes, options.blockBytes().getAsInt())
                        : ClockCache.forThreads(bytes, 2 * threads)));
  }

  /**
   * Hands its ranges over at the next barrier, and then closes. It is for a process that is ending.
   */
  public void retire() {
    try {
      rejoiner.tenure().retire(patience);
    } catch (StoreException e) {
      // With no ZooKeeper it leaves as one that has died, and the job recovers.
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    rejoiner.close();
  }
}
