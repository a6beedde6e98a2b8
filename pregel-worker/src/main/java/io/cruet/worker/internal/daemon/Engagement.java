package io.cruet.worker.internal.daemon;

import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.cluster.Letter;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One job as a worker hears of it: its latest letter, and whether it has been called off. */
final class Engagement {
  private static final int POLL_MILLIS = 200;

  final String job;
  final String graph;
  final Stop stop = new Stop();

  /** Whether the last directive that it read gave this worker a seat, or it has yet to read one. */
  volatile boolean seated = true;

  private final AtomicReference<@Nullable Letter> latest = new AtomicReference<>();
  private final Semaphore arrivals = new Semaphore(0);

  Engagement(Letter first) {
    this.job = first.job();
    this.graph = first.graph();
  }

  void receive(Letter letter) {
    latest.set(letter);
    arrivals.release();
  }

  void callOff() {
    stop.request(new CancellationException("the job was called off"));
    arrivals.release();
  }

  boolean isOver() {
    return stop.reason().isPresent();
  }

  /** Waits for a new letter, or returns nothing once the job has been called off. */
  Optional<Letter> next() {
    try {
      while (!isOver()) {
        Letter letter =
            arrivals.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS) ? latest.getAndSet(null) : null;
        if (letter != null) {
          return Optional.of(letter);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }
}
