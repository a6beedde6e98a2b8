package io.cruet.master.internal.daemon;

import io.cruet.store.internal.Vitals;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.Rejoiner;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a cluster's jobs in the order of their submission, whenever it is the leader among the
 * masters.
 */
public final class MasterDaemon implements AutoCloseable, Vitals {
  /** How long a job that has ended is kept. */
  public static final Duration RETENTION = Duration.ofHours(24);

  private final MasterFigures figures = new MasterFigures();
  private final Rejoiner<MasterTenure> rejoiner;

  public MasterDaemon(ClusterSettings settings) {
    AtomicBoolean hadWorkers = new AtomicBoolean();
    this.rejoiner =
        new Rejoiner<>(
            "master",
            settings,
            link -> new MasterTenure(link, settings.timing(), hadWorkers, figures));
  }

  @Override
  public boolean isAlive() {
    return rejoiner.isAlive();
  }

  /** One that stands by is ready too. */
  @Override
  public boolean isReady() {
    return rejoiner.isMember();
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        Figure.gauge(
            "cruet.master.leading",
            "1 if this master leads",
            () -> rejoiner.tenure().leads() ? 1 : 0),
        Figure.gauge(
            "cruet.master.jobs.running",
            "1 if it is running a job",
            () -> rejoiner.tenure().isRunningJob() ? 1 : 0),
        Figure.counter(
            "cruet.master.jobs.done", "Jobs that have ended with a result", figures.done::sum),
        Figure.counter("cruet.master.jobs.failed", "Jobs that have failed", figures.failed::sum),
        Figure.counter(
            "cruet.master.jobs.cancelled",
            "Jobs that were cancelled while they ran",
            figures.cancelled::sum),
        Figure.counter(
            "cruet.master.supersteps", "Supersteps that it has led", figures.supersteps::sum),
        Figure.counter(
            "cruet.master.recoveries", "Losses after which a job went on", figures.recoveries::sum),
        rejoiner.rejoins());
  }

  /** A job that is running is left to the next master. */
  @Override
  public void close() {
    rejoiner.close();
  }
}
