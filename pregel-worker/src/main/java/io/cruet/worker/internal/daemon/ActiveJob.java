package io.cruet.worker.internal.daemon;

import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.cluster.Envelope;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One job as a worker hears of it: its latest letter, and whether it has been called off. */
final class ActiveJob {
  private static final int POLL_MILLIS = 200;

  final String job;
  final String graph;
  final CancellationToken cancellation = new CancellationToken();

  /** Whether the last directive that it read gave this worker a seat, or it has yet to read one. */
  volatile boolean seated = true;

  private final AtomicReference<@Nullable Envelope> latest = new AtomicReference<>();
  private final Semaphore arrivals = new Semaphore(0);

  ActiveJob(Envelope first) {
    this.job = first.job();
    this.graph = first.graph();
  }

  void receive(Envelope envelope) {
    latest.set(envelope);
    arrivals.release();
  }

  void callOff() {
    cancellation.request(new CancellationException("the job was called off"));
    arrivals.release();
  }

  boolean isOver() {
    return cancellation.reason().isPresent();
  }

  /** Waits for a new letter, or returns nothing once the job has been called off. */
  Optional<Envelope> next() {
    try {
      while (!isOver()) {
        Envelope envelope =
            arrivals.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS) ? latest.getAndSet(null) : null;
        if (envelope != null) {
          return Optional.of(envelope);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }
}
