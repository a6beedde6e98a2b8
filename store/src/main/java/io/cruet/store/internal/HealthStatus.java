package io.cruet.store.internal;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * What a daemon tells those who watch it. Any thread may ask, and no answer waits for another
 * process.
 */
public interface HealthStatus {
  /**
   * A figure, read when it is asked for.
   *
   * @param name in Micrometer's style, such as {@code cruet.store.used.bytes}
   * @param counter whether it only ever grows
   */
  record Metric(String name, boolean counter, String description, DoubleSupplier value) {
    public static Metric gauge(String name, String description, DoubleSupplier value) {
      return new Metric(name, false, description, value);
    }

    public static Metric counter(String name, String description, DoubleSupplier value) {
      return new Metric(name, true, description, value);
    }
  }

  /** Returns false if only a restart can help it. */
  boolean isAlive();

  /**
   * Returns whether it can take work now. One that needs no other process can whenever it is alive.
   */
  default boolean isReady() {
    return isAlive();
  }

  List<Metric> metrics();
}
