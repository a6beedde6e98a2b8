package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.CancellationToken;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a job is waiting for, if anything, and since when. Its own thread waits, and any may ask
 * why.
 */
final class WaitStatus {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final long PAUSE_MILLIS = 200;

  private final long job;
  private final CancellationToken cancellation;
  private volatile String cause = "";
  private long since;

  WaitStatus(long job, CancellationToken cancellation) {
    this.job = job;
    this.cancellation = cancellation;
  }

  /** Returns words such as "a worker", or an empty string. */
  String cause() {
    return cause;
  }

  /** Notes that the wait for something goes on, and returns whether it has lasted too long. */
  boolean isOverdue(String what, Duration limit) {
    if (!cause.equals(what)) {
      cause = what;
      since = System.nanoTime();
      LOG.warn("job {} is waiting for {}, for up to {} s", job, what, limit.toSeconds());
    }
    return System.nanoTime() - since > limit.toNanos();
  }

  void end() {
    cause = "";
  }

  /** Sleeps a moment, and throws if the job has been stopped. */
  void pause() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    cancellation.check();
  }
}
