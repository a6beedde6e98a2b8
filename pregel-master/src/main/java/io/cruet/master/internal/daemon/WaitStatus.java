package io.cruet.master.internal.daemon;

import io.cruet.protocol.internal.CancellationToken;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks what a job is waiting for, if anything, and for how long. Only the job's thread waits, but
 * any thread may read the cause.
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

  /** Returns what the job is waiting for, such as "a worker", or an empty string. */
  String cause() {
    return cause;
  }

  /**
   * Records that the job is still waiting for {@code what}, and returns whether the wait has
   * exceeded {@code limit}.
   */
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

  /** Sleeps briefly, and throws if the job has been cancelled. */
  void pause() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
    cancellation.check();
  }
}
