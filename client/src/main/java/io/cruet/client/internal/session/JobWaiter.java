package io.cruet.client.internal.session;

import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.Quoting;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.daemon.JobQueue;
import io.cruet.master.internal.daemon.JobRecord;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.StoreException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.TransientFailures;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.recipes.watch.PersistentWatcher;

/**
 * Waits for a cluster's job to end. The wait lasts as long as the job does, but gives up if there
 * is no master or no ZooKeeper for too long.
 */
record JobWaiter(long id, JobQueue queue, ZooKeeperSession zooKeeper, Duration outage) {
  private static final int POLL_MILLIS = 500;

  /** How long a job waits in a cluster that shows no sign of having had a master. */
  private static final Duration FOR_FIRST_MASTER = TimeoutScale.seconds(5);

  static BadInputException missing(Object id) {
    return new BadInputException(
        "there is no job "
            + Quoting.of(id.toString())
            + "; 'cruet jobs' lists those that are kept");
  }

  /** Returns the job's record once it has ended. */
  JobRecord untilEnded(Progress progress) throws InterruptedException {
    Semaphore changes = new Semaphore(0);
    PersistentWatcher watcher =
        zooKeeper.watch(JobQueue.pathOf(id), (path, exists) -> changes.release());
    try (watcher) {
      boolean hadMaster = false;
      for (long lastHealthy = System.nanoTime();
          ;
          changes.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        String trouble = "the cluster has no master; start one with 'cruet master'";
        try {
          JobRecord record = queue.read(id).orElseThrow(() -> missing(id));
          if (record.hasEnded()) {
            return record;
          }
          boolean led = !zooKeeper.children(Envelope.MASTERS).isEmpty();
          hadMaster |= led || record.state() == JobRecord.State.RUNNING;
          lastHealthy = led ? System.nanoTime() : lastHealthy;
          progress.report(led ? activityOf(record) : "Waiting for a master", record.superstep(), 0);
        } catch (StoreException e) {
          trouble = TransientFailures.behind(e).orElseThrow(() -> e).getMessage();
          if (zooKeeper.hasEnded() || Thread.interrupted()) {
            throw new InterruptedException();
          }
        }
        if (System.nanoTime() - lastHealthy > (hadMaster ? outage : FOR_FIRST_MASTER).toNanos()) {
          throw new CruetException(
              trouble + (hadMaster ? "; 'cruet result " + id + "' waits for the job again" : ""),
              null);
        }
      }
    }
  }

  private static String activityOf(JobRecord record) {
    return record.state() == JobRecord.State.QUEUED
        ? "Queued"
        : record.waitingFor().isEmpty()
            ? JobDriver.SUPERSTEP
            : "Waiting for " + record.waitingFor() + " in superstep";
  }
}
