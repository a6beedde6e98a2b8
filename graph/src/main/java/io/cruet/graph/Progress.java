package io.cruet.graph;

/** Hears how long work is going. Any thread may call it, and often, so it must be quick. */
@FunctionalInterface
public interface Progress {
  /** Ignores every report. */
  Progress NONE = (activity, done, total) -> {};

  /** Reports that {@code done} units of an activity are over, of {@code total}, or 0 if unknown. */
  void report(String activity, long done, long total);
}
