package io.cruet.master.internal.daemon;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.OpenGraphCache;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.master.internal.JobDriver;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.LatestMessageChannel;
import io.cruet.store.internal.zk.NodeInfo;
import io.cruet.store.internal.zk.SessionSupervisor;
import io.cruet.store.internal.zk.ZooKeeperCatalog;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.curator.framework.recipes.leader.LeaderLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A master's life within one ZooKeeper session. Once elected, it is the leader until the session
 * ends, after which none of its ZooKeeper requests take effect.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The scheduled progress task catches its own
// failures.
final class MasterSession implements SessionSupervisor.Member {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final Duration CLEANUP_INTERVAL = Duration.ofSeconds(10);
  private static final int IDLE_MILLIS = 500;
  private static final long CACHE_BYTES = 1 << 26;

  private final ClusterLink link;
  private final RecoveryTimeouts timeouts;
  private final AtomicBoolean hadWorkers;
  private final MasterMetrics metrics;
  private final JobQueue queue;
  private final OpenGraphCache graphs;
  private final LeaderLatch latch;
  private final Semaphore changes = new Semaphore(0);
  private final ScheduledExecutorService progressTimer =
      Executors.newSingleThreadScheduledExecutor();
  private volatile @Nullable JobRunner running;
  private @Nullable LeaderContext leaderContext;
  private long nextCleanup = System.nanoTime();

  MasterSession(
      ClusterLink link,
      RecoveryTimeouts timeouts,
      AtomicBoolean hadWorkers,
      MasterMetrics metrics) {
    this.metrics = metrics;
    this.link = link;
    this.timeouts = timeouts;
    this.hadWorkers = hadWorkers;
    this.queue = new JobQueue(link);
    this.graphs =
        new OpenGraphCache(
            link.store(), ClockCache.forThreads(CACHE_BYTES, JobRunner.THREADS), JobRunner.THREADS);
    ZooKeeperSession zooKeeper = link.zooKeeper();
    this.latch = new LeaderLatch(zooKeeper.curator(), Envelope.MASTERS, NodeInfo.hostName());
    zooKeeper.ensure(
        Envelope.WORKERS,
        Envelope.LEAVING,
        Envelope.DIRECTIVES,
        Envelope.REPORTS,
        Envelope.MASTERS);
    zooKeeper.watch(
        JobQueue.QUEUE,
        (path, exists) -> {
          changes.release();
          ifRunning(job -> progressTimer.execute(job::publishProgress));
        });
    zooKeeper.watch(
        Envelope.WORKERS,
        (path, exists) -> {
          hadWorkers.compareAndSet(false, !path.equals(Envelope.WORKERS));
          ifRunning(job -> job.events.add(JobEvent.Change.WORKERS));
        });
    zooKeeper.watch(
        Envelope.LEAVING,
        (path, exists) -> ifRunning(job -> job.events.add(JobEvent.Change.WORKERS)));
    zooKeeper.watch(
        ZooKeeperCatalog.SERVERS,
        (path, exists) -> ifRunning(job -> job.events.add(JobEvent.Change.SERVERS)));
    LatestMessageChannel.listen(
        zooKeeper,
        Envelope.REPORTS,
        (worker, bytes) ->
            ifRunning(job -> job.events.add(new JobEvent.ReportArrived(Envelope.of(bytes)))));
    zooKeeper.whenEnded(
        () ->
            ifRunning(
                job ->
                    job.cancellation.request(
                        new CancellationException("this master leads no more"))));
    zooKeeper.call(
        curator -> {
          latch.start();
          return latch;
        });
    progressTimer.scheduleWithFixedDelay(
        () -> ifRunning(JobRunner::publishProgress), 1, 1, TimeUnit.SECONDS);
    LOG.info("the master has joined");
  }

  boolean leads() {
    return latch.hasLeadership() && !link.zooKeeper().hasEnded();
  }

  boolean isRunningJob() {
    return running != null;
  }

  private void ifRunning(Consumer<JobRunner> action) {
    JobRunner job = running;
    if (job != null) {
      action.accept(job);
    }
  }

  @Override
  public void serve() throws InterruptedException {
    if (leaderContext == null) {
      if (latch.await(IDLE_MILLIS, TimeUnit.MILLISECONDS)) {
        takeOver(new LeaderContext(link, latch.getOurPath(), timeouts, hadWorkers, metrics));
      }
      return;
    }
    changes.drainPermits();
    cleanUpOldJobs();
    List<Long> waiting = queue.waiting();
    if (waiting.isEmpty()) {
      changes.tryAcquire(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    } else {
      long id = waiting.get(0);
      queue.read(id).ifPresentOrElse(record -> run(id, record), () -> queue.cancel(id));
    }
    graphs.keepOnly(link.holds()::isHeld);
  }

  /**
   * Finishes the previous leader's work. The job that was running is resumed before any other, even
   * if it has been cancelled since.
   */
  private void takeOver(LeaderContext won) {
    leaderContext = won;
    LOG.info("this master leads");
    for (long id : queue.all()) {
      JobRecord record = queue.read(id).orElse(null);
      if (record != null && record.state() == JobRecord.State.RUNNING) {
        run(id, record);
      } else if (record != null && record.state() == JobRecord.State.DONE) {
        JobDriver.tidy(link.store().namespace(record.request().namespace()));
      }
    }
  }

  private void cleanUpOldJobs() {
    if (System.nanoTime() - nextCleanup < 0) {
      return;
    }
    nextCleanup = System.nanoTime() + CLEANUP_INTERVAL.toNanos();
    for (long id : queue.all()) {
      JobRecord record = queue.read(id).orElse(null);
      if (record != null && record.state() == JobRecord.State.RUNNING) {
        run(id, record); // It was cancelled while its end could not be recorded in ZooKeeper.
      } else if (record != null
          && System.currentTimeMillis() - record.changedMillis()
              > MasterDaemon.RETENTION.toMillis()) {
        queue.forgetIfEnded(id);
      }
    }
  }

  private void run(long id, JobRecord record) {
    JobRunner job = new JobRunner(id, record, requireNonNull(leaderContext), queue, graphs);
    running = job;
    try {
      job.run();
    } finally {
      running = null;
    }
  }

  @Override
  public void end() {
    progressTimer.shutdownNow();
  }
}
