package io.cruet.worker.internal.daemon;

import io.cruet.graph.CacheCounts;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Vitals;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Rejoiner;
import io.cruet.worker.internal.Accelerators;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Serves a cluster's jobs, one at a time, from when it is made until it is closed. */
public final class WorkerDaemon implements AutoCloseable, Vitals {
  private final Duration patience;
  private final Accelerators accelerators;
  private final WorkerFigures figures = new WorkerFigures();
  private final Rejoiner<WorkerTenure> rejoiner;

  public WorkerDaemon(ClusterSettings settings, int threads, CacheOptions options) {
    this(settings, threads, options, new Capacity.Threads(), Accelerators.NONE);
  }

  public WorkerDaemon(
      ClusterSettings settings,
      int threads,
      CacheOptions options,
      Capacity capacity,
      Accelerators accelerators) {
    this.accelerators = accelerators;
    AtomicReference<Capacity> known = new AtomicReference<>(capacity);
    long bytes = options.capacity().orElse(Runtime.getRuntime().maxMemory() / 3);
    Team.checkSize(threads);
    this.patience = settings.timing().outage();
    this.rejoiner =
        new Rejoiner<>(
            "worker",
            settings,
            link ->
                new WorkerTenure(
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
      AtomicReference<Capacity> capacity, ClusterLink link, int threads) {
    if (capacity.get() instanceof Capacity.Profiled profiled) {
      capacity.set(new Capacity.Given(Profile.recall(link.keeper(), threads, profiled.again())));
    }
    return capacity.get() instanceof Capacity.Given given ? given.figure() : threads;
  }

  @Override
  public boolean isAlive() {
    return rejoiner.isAlive();
  }

  @Override
  public boolean isReady() {
    return rejoiner.isMember();
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        Figure.gauge(
            "cruet.worker.seated",
            "1 if it has ranges of a job",
            () -> rejoiner.tenure().isSeated() ? 1 : 0),
        Figure.counter(
            "cruet.worker.busy.seconds", "Time spent on jobs", () -> figures.busyNanos.sum() / 1e9),
        Figure.counter(
            "cruet.worker.fetching.seconds",
            "The part of that spent on the store",
            () -> figures.fetchNanos.sum() / 1e9),
        Figure.gauge(
            "cruet.worker.cache.bytes", "What its cache holds", () -> cacheCounts().bytes()),
        Figure.counter(
            "cruet.worker.cache.hits", "Blocks found in its cache", () -> cacheCounts().hits()),
        Figure.counter(
            "cruet.worker.cache.misses",
            "Blocks that it had to wait for",
            () -> cacheCounts().misses()),
        rejoiner.rejoins());
  }

  private CacheCounts cacheCounts() {
    return rejoiner.tenure().cache().counts();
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
    try (accelerators) {
      rejoiner.close();
    }
  }
}
