package io.cruet.graph.internal.query;

import java.time.Duration;
import java.util.concurrent.CancellationException;

/**
 * A query's deadline. Reading the clock is expensive, so it is checked only after a batch of work.
 */
final class QueryDeadline {
  private static final int WORK_BETWEEN_LOOKS = 1 << 10;

  private final Duration timeout;
  private final long end;
  private int work;

  QueryDeadline(Duration timeout) {
    this.timeout = timeout;
    this.end = System.nanoTime() + timeout.toNanos();
  }

  void spend(int steps) {
    work += steps;
    if (work >= WORK_BETWEEN_LOOKS) {
      work = 0;
      if (nanosLeft() < 0) {
        throw passed("narrow the query, or give it longer");
      }
    }
  }

  long nanosLeft() {
    return end - System.nanoTime();
  }

  CancellationException passed(String remedy) {
    return new CancellationException(
        "the query was stopped at its time limit of "
            + timeout.toMillis() / 1000.0
            + " s; "
            + remedy);
  }
}
