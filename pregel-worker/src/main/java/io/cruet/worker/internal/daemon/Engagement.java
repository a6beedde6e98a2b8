package io.cruet.worker.internal.daemon;

import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.cluster.Letter;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** One job as a worker hears of it: its letters so far, and whether it has been called off. */
final class Engagement {
  private static final int POLL_MILLIS = 200;

  final String job;
  final Stop stop = new Stop();

  private final BlockingQueue<Letter> letters = new LinkedBlockingQueue<>();
  private volatile long lastNumber;
  private volatile boolean aborted;

  Engagement(String job) {
    this.job = job;
  }

  /** Takes a letter, unless it has been seen before. */
  void receive(Letter letter) {
    if (letter.number() > lastNumber) {
      lastNumber = letter.number();
      letters.add(letter);
      if (letter.kind() == Letter.Kind.ABORT) {
        aborted = true;
        callOff();
      }
    }
  }

  void callOff() {
    stop.request(new CancellationException("the job was called off"));
  }

  /**
   * Returns what to tell the master on leaving a job that has been called off. Unless the master
   * did that itself, it must not think the work done.
   */
  Report parting(String worker) {
    return aborted
        ? new Report.Terminated(worker, lastNumber, 0)
        : new Report.Failed(
            worker,
            lastNumber,
            new ProgramFailure(
                "worker " + worker + " lost ZooKeeper during the job; run the job again"));
  }

  /** Waits for the next letter, or returns nothing once the job has been called off. */
  Optional<Letter> next() {
    try {
      while (stop.reason().isEmpty()) {
        Letter letter = letters.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (letter != null && letter.kind() != Letter.Kind.ABORT) {
          return Optional.of(letter);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }
}
