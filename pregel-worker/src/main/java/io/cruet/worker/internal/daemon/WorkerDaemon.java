package io.cruet.worker.internal.daemon;

import io.cruet.graph.CacheCounts;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.StoreException;
import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.SessionSupervisor;
import io.cruet.worker.internal.Accelerators;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Serves a cluster's jobs, one at a time, from when it is made until it is closed. */
public final class WorkerDaemon implements AutoCloseable, HealthStatus {
  private final Duration patience;
  private final Accelerators accelerators;
  private final WorkerMetrics figures = new WorkerMetrics();
  private final SessionSupervisor<WorkerSession> supervisor;

  public WorkerDaemon(ClusterSettings settings, int threads, CacheOptions options) {
    this(settings, threads, options, new WorkerCapacity.Threads(), Accelerators.NONE);
  }

  public WorkerDaemon(
      ClusterSettings settings,
      int threads,
      CacheOptions options,
      WorkerCapacity capacity,
      Accelerators accelerators) {
    this.accelerators = accelerators;
    AtomicReference<WorkerCapacity> known = new AtomicReference<>(capacity);
    long bytes = options.capacity().orElse(Runtime.getRuntime().maxMemory() / 3);
    ThreadPool.checkSize(threads);
    this.patience = settings.timeouts().outage();
    this.supervisor =
        new SessionSupervisor<>(
            "worker",
            settings,
            link ->
                new WorkerSession(
                    link,
                    threads,
                    figureOf(known, link, threads),
                    accelerators,
                    options.blockBytes().isPresent()
                        ? ClockCache.copying(bytes, options.blockBytes().getAsInt())
                        : ClockCache.forThreads(bytes, 2 * threads),
                    figures));
  }

  /** A profile is run only the first time that the worker joins. */
  private static double figureOf(
      AtomicReference<WorkerCapacity> capacity, ClusterLink link, int threads) {
    if (capacity.get() instanceof WorkerCapacity.Profiled profiled) {
      capacity.set(
          new WorkerCapacity.Given(
              CapacityProfiler.recall(link.zooKeeper(), threads, profiled.again())));
    }
    return capacity.get() instanceof WorkerCapacity.Given given ? given.figure() : threads;
  }

  @Override
  public boolean isAlive() {
    return supervisor.isAlive();
  }

  @Override
  public boolean isReady() {
    return supervisor.isMember();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge(
            "cruet.worker.seated",
            "1 if it has ranges of a job",
            () -> supervisor.tenure().isSeated() ? 1 : 0),
        Metric.counter(
            "cruet.worker.busy.seconds", "Time spent on jobs", () -> figures.busyNanos.sum() / 1e9),
        Metric.counter(
            "cruet.worker.fetching.seconds",
            "The part of that spent on the store",
            () -> figures.fetchNanos.sum() / 1e9),
        Metric.gauge(
            "cruet.worker.cache.bytes", "What its cache holds", () -> cacheCounts().bytes()),
        Metric.counter(
            "cruet.worker.cache.hits", "Blocks found in its cache", () -> cacheCounts().hits()),
        Metric.counter(
            "cruet.worker.cache.misses",
            "Blocks that it had to wait for",
            () -> cacheCounts().misses()),
        supervisor.rejoins());
  }

  private CacheCounts cacheCounts() {
    return supervisor.tenure().cache().counts();
  }

  /**
   * Hands its ranges over at the next barrier, and then closes. It is for a process that is ending.
   */
  public void retire() {
    try {
      supervisor.tenure().retire(patience);
    } catch (StoreException e) {
      // With no ZooKeeper it leaves as one that has died, and the job recovers.
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    try (accelerators) {
      supervisor.close();
    }
  }
}
