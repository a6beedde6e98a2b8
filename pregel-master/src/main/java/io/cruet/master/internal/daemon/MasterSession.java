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
 * A master for one ZooKeeper session. Once it leads it does so until that ends, and from then on
 * nothing that it asks of ZooKeeper takes effect.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The overseer catches its own failures.
final class MasterSession implements SessionSupervisor.Member {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final Duration TIDYING = Duration.ofSeconds(10);
  private static final int IDLE_MILLIS = 500;
  private static final long CACHE_BYTES = 1 << 26;

  private final ClusterLink link;
  private final RecoveryTimeouts timeouts;
  private final AtomicBoolean hadWorkers;
  private final MasterMetrics figures;
  private final JobQueue queue;
  private final OpenGraphCache graphs;
  private final LeaderLatch latch;
  private final Semaphore changes = new Semaphore(0);
  private final ScheduledExecutorService overseer = Executors.newSingleThreadScheduledExecutor();
  private volatile @Nullable JobRunner running;
  private @Nullable LeaderContext leaderContext;
  private long nextTidying = System.nanoTime();

  MasterSession(
      ClusterLink link,
      RecoveryTimeouts timeouts,
      AtomicBoolean hadWorkers,
      MasterMetrics figures) {
    this.figures = figures;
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
          ifRunning(job -> overseer.execute(job::oversee));
        });
    zooKeeper.watch(
        Envelope.WORKERS,
        (path, exists) -> {
          hadWorkers.compareAndSet(false, !path.equals(Envelope.WORKERS));
          ifRunning(job -> job.event.add(JobEvent.Change.WORKERS));
        });
    zooKeeper.watch(
        Envelope.LEAVING,
        (path, exists) -> ifRunning(job -> job.event.add(JobEvent.Change.WORKERS)));
    zooKeeper.watch(
        ZooKeeperCatalog.SERVERS,
        (path, exists) -> ifRunning(job -> job.event.add(JobEvent.Change.SERVERS)));
    LatestMessageChannel.listen(
        zooKeeper,
        Envelope.REPORTS,
        (worker, letter) ->
            ifRunning(job -> job.event.add(new JobEvent.ReportArrived(Envelope.of(letter)))));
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
    overseer.scheduleWithFixedDelay(() -> ifRunning(JobRunner::oversee), 1, 1, TimeUnit.SECONDS);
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
        takeOver(new LeaderContext(link, latch.getOurPath(), timeouts, hadWorkers, figures));
      }
      return;
    }
    changes.drainPermits();
    settleLeftovers();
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
   * Finishes what the last master left half done. A job that it was running comes before all
   * others, even if that has been cancelled.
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

  private void settleLeftovers() {
    if (System.nanoTime() - nextTidying < 0) {
      return;
    }
    nextTidying = System.nanoTime() + TIDYING.toNanos();
    for (long id : queue.all()) {
      JobRecord record = queue.read(id).orElse(null);
      if (record != null && record.state() == JobRecord.State.RUNNING) {
        run(id, record); // It was cancelled while ZooKeeper could not be told of its end.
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
    overseer.shutdownNow();
  }
}
