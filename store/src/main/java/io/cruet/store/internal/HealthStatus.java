package io.cruet.store.internal;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A daemon's liveness, readiness and metrics, as served to health checks and Prometheus. Any thread
 * may call these methods, and none waits for another process.
 */
public interface HealthStatus {
  /**
   * A metric whose value is read on demand.
   *
   * @param name in Micrometer's style, such as {@code cruet.store.used.bytes}
   * @param counter true for a value that only grows, and false for a gauge
   */
  record Metric(String name, boolean counter, String description, DoubleSupplier value) {
    public static Metric gauge(String name, String description, DoubleSupplier value) {
      return new Metric(name, false, description, value);
    }

    public static Metric counter(String name, String description, DoubleSupplier value) {
      return new Metric(name, true, description, value);
    }
  }

  /** Returns false if the daemon has failed and must be restarted. */
  boolean isAlive();

  /** Returns whether the daemon can take work now. By default it can whenever it is alive. */
  default boolean isReady() {
    return isAlive();
  }

  List<Metric> metrics();
}
