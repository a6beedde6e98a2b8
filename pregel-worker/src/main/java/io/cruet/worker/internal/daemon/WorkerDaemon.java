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

/**
 * The worker process. It works on a cluster's jobs, one at a time, from its construction until it
 * is closed.
 */
public final class WorkerDaemon implements AutoCloseable, HealthStatus {
  private final Duration timeout;
  private final Accelerators accelerators;
  private final WorkerMetrics metrics = new WorkerMetrics();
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
    this.timeout = settings.timeouts().outage();
    this.supervisor =
        new SessionSupervisor<>(
            "worker",
            settings,
            link ->
                new WorkerSession(
                    link,
                    threads,
                    capacityOf(known, link, threads),
                    accelerators,
                    options.blockBytes().isPresent()
                        ? ClockCache.copying(bytes, options.blockBytes().getAsInt())
                        : ClockCache.forThreads(bytes, 2 * threads),
                    metrics));
  }

  /**
   * Returns the capacity as a number. The profiler runs only the first time that the worker joins.
   */
  private static double capacityOf(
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
            () -> supervisor.member().hasPartitions() ? 1 : 0),
        Metric.counter(
            "cruet.worker.busy.seconds", "Time spent on jobs", () -> metrics.busyNanos.sum() / 1e9),
        Metric.counter(
            "cruet.worker.fetching.seconds",
            "The part of that spent on the store",
            () -> metrics.fetchNanos.sum() / 1e9),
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
    return supervisor.member().cache().counts();
  }

  /**
   * Shuts down gracefully: hands this worker's partitions over at the next barrier, and then
   * closes.
   */
  public void retire() {
    try {
      supervisor.member().retire(timeout);
    } catch (StoreException e) {
      // ZooKeeper is unreachable, so the master sees this as a crash and recovers the job.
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
