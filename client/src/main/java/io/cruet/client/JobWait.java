package io.cruet.client;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.input.Document;
import io.cruet.master.internal.daemon.JobQueue;
import io.cruet.master.internal.daemon.JobRecord;
import io.cruet.store.internal.Patience;
import io.cruet.store.internal.zk.Keeper;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.recipes.watch.PersistentWatcher;

/**
 * A client's wait for a cluster's job. It lasts as long as the job does, but not without a master.
 */
final class JobWait {
  private static final int POLL_MILLIS = 500;
  private static final Duration WITHOUT_MASTER = Patience.seconds(5);

  private JobWait() {}

  static BadInputException missing(Object id) {
    return new BadInputException(
        "there is no job "
            + Document.quote(id.toString())
            + "; 'cruet jobs' lists those that are kept");
  }

  /** Returns the job's record once it has ended. */
  static JobRecord untilEnded(long id, JobQueue queue, Keeper keeper, Progress progress)
      throws InterruptedException {
    Semaphore changes = new Semaphore(0);
    PersistentWatcher watcher =
        keeper.watch(JobQueue.pathOf(id), (path, exists) -> changes.release());
    try (watcher) {
      for (long masterSeen = System.nanoTime(); ; ) {
        JobRecord record = queue.read(id).orElseThrow(() -> missing(id));
        if (record.hasEnded()) {
          return record;
        }
        progress.report(
            record.state() == JobRecord.State.QUEUED ? "Queued" : "Superstep",
            record.superstep(),
            0);
        if (changes.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)
            || !keeper.children(JobQueue.MASTERS).isEmpty()) {
          masterSeen = System.nanoTime();
        } else if (System.nanoTime() - masterSeen > WITHOUT_MASTER.toNanos()) {
          throw new CruetException(
              "the cluster has no master; start one with 'cruet master'", null);
        }
      }
    }
  }
}
