package io.cruet.worker.internal.daemon;

import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.cluster.Envelope;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A worker's view of its current job: the latest envelope from the master, and whether the job has
 * been called off.
 */
final class ActiveJob {
  private static final int POLL_MILLIS = 200;

  final String job;
  final String graph;
  final CancellationToken cancellation = new CancellationToken();

  /**
   * Whether the last directive assigned this worker a partition. It is true until the first is
   * read.
   */
  volatile boolean assigned = true;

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

  /** Waits for a new envelope, or returns nothing once the job has been called off. */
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
