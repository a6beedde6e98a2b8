package io.cruet.graph;

/**
 * A listener for the progress of long-running work. Any thread may call it, and often, so it must
 * return quickly.
 */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE = (activity, done, total) -> {};

  /**
   * Reports that {@code done} of an activity's {@code total} units are complete. The total is 0 if
   * it is unknown.
   */
  void report(String activity, long done, long total);
}
