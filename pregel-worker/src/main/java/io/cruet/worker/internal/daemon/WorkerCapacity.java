package io.cruet.worker.internal.daemon;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;

/** How fast a worker is beside others, in threads' worth. */
public sealed interface WorkerCapacity {
  double MIN = 1e-3;
  double MAX = 1e6;

  /** One for each thread. */
  record Threads() implements WorkerCapacity {}

  /** The operator's figure. */
  record Given(double figure) implements WorkerCapacity {}

  /**
   * What a {@link CapacityProfiler} shows: the one that the cluster remembers for a worker like
   * this, unless it is to be run again.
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
