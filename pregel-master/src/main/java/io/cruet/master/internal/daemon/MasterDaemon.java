package io.cruet.master.internal.daemon;

import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.SessionSupervisor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The master process. While it is the elected leader, it runs the cluster's jobs one at a time in
 * the order of their submission.
 */
public final class MasterDaemon implements AutoCloseable, HealthStatus {
  /** How long a job that has ended is kept. */
  public static final Duration RETENTION = Duration.ofHours(24);

  private final MasterMetrics metrics = new MasterMetrics();
  private final SessionSupervisor<MasterSession> supervisor;

  public MasterDaemon(ClusterSettings settings) {
    AtomicBoolean hadWorkers = new AtomicBoolean();
    this.supervisor =
        new SessionSupervisor<>(
            "master",
            settings,
            link -> new MasterSession(link, settings.timeouts(), hadWorkers, metrics));
  }

  @Override
  public boolean isAlive() {
    return supervisor.isAlive();
  }

  /** Returns whether this master is a member of the cluster, as the leader or as a standby. */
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
            () -> supervisor.member().leads() ? 1 : 0),
        Metric.gauge(
            "cruet.master.jobs.running",
            "1 if it is running a job",
            () -> supervisor.member().isRunningJob() ? 1 : 0),
        Metric.counter(
            "cruet.master.jobs.done", "Jobs that have ended with a result", metrics.done::sum),
        Metric.counter("cruet.master.jobs.failed", "Jobs that have failed", metrics.failed::sum),
        Metric.counter(
            "cruet.master.jobs.cancelled",
            "Jobs that were cancelled while they ran",
            metrics.cancelled::sum),
        Metric.counter(
            "cruet.master.supersteps", "Supersteps that it has led", metrics.supersteps::sum),
        Metric.counter(
            "cruet.master.recoveries", "Losses after which a job went on", metrics.recoveries::sum),
        supervisor.rejoins());
  }

  /** Shuts down. The next leader resumes any job that is running. */
  @Override
  public void close() {
    supervisor.close();
  }
}
