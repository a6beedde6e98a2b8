package io.cruet.service.internal;

import io.cruet.store.internal.HealthStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Answers a daemon's liveness probe, readiness probe and Prometheus scrapes. This class is
 * thread-safe.
 */
public final class MonitorServer {
  public static final List<String> PATHS = List.of("/healthz", "/readyz", "/metrics");

  /** A reply over HTTP. */
  public record Answer(int status, String type, String body) {}

  private final String role;
  private final Supplier<Optional<HealthStatus>> daemon;
  private @Nullable PrometheusMeterRegistry registry;
  private boolean bound;

  /**
   * Creates the monitor. {@code daemon} supplies nothing while the daemon is starting, which counts
   * as alive but not ready.
   */
  public MonitorServer(String role, Supplier<Optional<HealthStatus>> daemon) {
    this.role = role;
    this.daemon = daemon;
  }

  public Answer answer(String path) {
    return switch (path) {
      case "/healthz" ->
          check(
              daemon.get().map(HealthStatus::isAlive).orElse(true),
              "it has stopped working; see its log, and restart it");
      case "/readyz" -> check(isReady(), "it is starting, or is out of touch with its cluster");
      case "/metrics" ->
          new Answer(200, "text/plain; version=0.0.4; charset=utf-8", registry().scrape());
      default -> new Answer(404, "text/plain", "there is only " + String.join(", ", PATHS) + "\n");
    };
  }

  private boolean isReady() {
    return daemon.get().filter(health -> health.isAlive() && health.isReady()).isPresent();
  }

  private static Answer check(boolean well, String otherwise) {
    return new Answer(well ? 200 : 503, "text/plain", (well ? "ok" : otherwise) + "\n");
  }

  /**
   * Returns the registry, which is created on first use so that it does not slow a daemon's
   * startup.
   */
  synchronized PrometheusMeterRegistry registry() {
    if (registry == null) {
      registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      registry.config().commonTags("role", role);
      for (MeterBinder binder :
          List.of(
              new JvmMemoryMetrics(),
              new JvmThreadMetrics(),
              new ProcessorMetrics(),
              new UptimeMetrics())) {
        binder.bindTo(registry);
      }
      register(
          HealthStatus.Metric.gauge(
              "cruet.ready", "1 if it can take work", () -> isReady() ? 1 : 0),
          registry);
    }
    Optional<HealthStatus> started = daemon.get();
    if (!bound && started.isPresent()) {
      bound = true;
      for (HealthStatus.Metric metric : started.get().metrics()) {
        register(metric, registry);
      }
    }
    return registry;
  }

  /**
   * Micrometer holds a meter's object weakly, so each meter is registered on this long-lived
   * object.
   */
  private void register(HealthStatus.Metric metric, MeterRegistry meters) {
    ToDoubleFunction<MonitorServer> value = self -> metric.value().getAsDouble();
    if (metric.counter()) {
      FunctionCounter.builder(metric.name(), this, value)
          .description(metric.description())
          .register(meters);
    } else {
      Gauge.builder(metric.name(), this, value).description(metric.description()).register(meters);
    }
  }
}
