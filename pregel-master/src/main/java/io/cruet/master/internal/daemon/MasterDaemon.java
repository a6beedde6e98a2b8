package io.cruet.master.internal.daemon;

import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.SessionSupervisor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a cluster's jobs in the order of their submission, whenever it is the leader among the
 * masters.
 */
public final class MasterDaemon implements AutoCloseable, HealthStatus {
  /** How long a job that has ended is kept. */
  public static final Duration RETENTION = Duration.ofHours(24);

  private final MasterMetrics figures = new MasterMetrics();
  private final SessionSupervisor<MasterSession> supervisor;

  public MasterDaemon(ClusterSettings settings) {
    AtomicBoolean hadWorkers = new AtomicBoolean();
    this.supervisor =
        new SessionSupervisor<>(
            "master",
            settings,
            link -> new MasterSession(link, settings.timeouts(), hadWorkers, figures));
  }

  @Override
  public boolean isAlive() {
    return supervisor.isAlive();
  }

  /** One that stands by is ready too. */
  @Override
  public boolean isReady() {
    return supervisor.isMember();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge(
            "cruet.master.leading",
            "1 if this master leads",
            () -> supervisor.tenure().leads() ? 1 : 0),
        Metric.gauge(
            "cruet.master.jobs.running",
            "1 if it is running a job",
            () -> supervisor.tenure().isRunningJob() ? 1 : 0),
        Metric.counter(
            "cruet.master.jobs.done", "Jobs that have ended with a result", figures.done::sum),
        Metric.counter("cruet.master.jobs.failed", "Jobs that have failed", figures.failed::sum),
        Metric.counter(
            "cruet.master.jobs.cancelled",
            "Jobs that were cancelled while they ran",
            figures.cancelled::sum),
        Metric.counter(
            "cruet.master.supersteps", "Supersteps that it has led", figures.supersteps::sum),
        Metric.counter(
            "cruet.master.recoveries", "Losses after which a job went on", figures.recoveries::sum),
        supervisor.rejoins());
  }

  /** A job that is running is left to the next master. */
  @Override
  public void close() {
    supervisor.close();
  }
}
