package io.cruet.worker.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;

/**
 * How to determine a worker's capacity: its speed relative to other workers, in units of one
 * thread.
 */
public sealed interface WorkerCapacity {
  double MIN = 1e-3;
  double MAX = 1e6;

  /** The capacity is the number of threads. */
  record Threads() implements WorkerCapacity {}

  /** The capacity is a number that the operator gave. */
  record Given(double figure) implements WorkerCapacity {}

  /**
   * The capacity is measured by {@link CapacityProfiler}. The cluster's saved measurement for a
   * similar worker is reused, unless {@code again} is set.
   */
  record Profiled(boolean again) implements WorkerCapacity {}

  /** Reads {@code threads}, {@code profile}, {@code reprofile} or a number. */
  static WorkerCapacity parse(String text) {
    if (text.equals("threads")) {
      return new Threads();
    } else if (text.equals("profile") || text.equals("reprofile")) {
      return new Profiled(text.equals("reprofile"));
    } else if (text.matches("\\d+\\.?\\d*|\\.\\d+")
        && Double.parseDouble(text) >= MIN
        && Double.parseDouble(text) <= MAX) {
      return new Given(Double.parseDouble(text));
    }
    throw new BadInputException(
        "--capacity takes threads, profile, reprofile, or a number from 0.001 to 1000000, not "
            + Quoting.of(text));
  }
}
