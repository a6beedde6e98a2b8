package io.cruet.master.internal.daemon;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.OpenGraphs;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.master.internal.JobDriver;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.store.internal.trust.Timing;
import io.cruet.store.internal.zk.Badge;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Keeper;
import io.cruet.store.internal.zk.Postbox;
import io.cruet.store.internal.zk.Rejoiner;
import io.cruet.store.internal.zk.SharedCatalog;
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
final class MasterTenure implements Rejoiner.Tenure {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final Duration TIDYING = Duration.ofSeconds(10);
  private static final int IDLE_MILLIS = 500;
  private static final long CACHE_BYTES = 1 << 26;

  private final ClusterLink link;
  private final Timing timing;
  private final AtomicBoolean hadWorkers;
  private final MasterFigures figures;
  private final JobQueue queue;
  private final OpenGraphs graphs;
  private final LeaderLatch latch;
  private final Semaphore changes = new Semaphore(0);
  private final ScheduledExecutorService overseer = Executors.newSingleThreadScheduledExecutor();
  private volatile @Nullable JobRun running;
  private @Nullable Leadership leadership;
  private long nextTidying = System.nanoTime();

  MasterTenure(ClusterLink link, Timing timing, AtomicBoolean hadWorkers, MasterFigures figures) {
    this.figures = figures;
    this.link = link;
    this.timing = timing;
    this.hadWorkers = hadWorkers;
    this.queue = new JobQueue(link);
    this.graphs =
        new OpenGraphs(
            link.store(), ClockCache.forThreads(CACHE_BYTES, JobRun.THREADS), JobRun.THREADS);
    Keeper keeper = link.keeper();
    this.latch = new LeaderLatch(keeper.curator(), Letter.MASTERS, Badge.hostName());
    keeper.ensure(
        Letter.WORKERS, Letter.LEAVING, Letter.DIRECTIVES, Letter.REPORTS, Letter.MASTERS);
    keeper.watch(
        JobQueue.QUEUE,
        (path, exists) -> {
          changes.release();
          ifRunning(job -> overseer.execute(job::oversee));
        });
    keeper.watch(
        Letter.WORKERS,
        (path, exists) -> {
          hadWorkers.compareAndSet(false, !path.equals(Letter.WORKERS));
          ifRunning(job -> job.news.add(News.Change.WORKERS));
        });
    keeper.watch(
        Letter.LEAVING, (path, exists) -> ifRunning(job -> job.news.add(News.Change.WORKERS)));
    keeper.watch(
        SharedCatalog.SERVERS,
        (path, exists) -> ifRunning(job -> job.news.add(News.Change.SERVERS)));
    Postbox.listen(
        keeper,
        Letter.REPORTS,
        (worker, letter) -> ifRunning(job -> job.news.add(new News.Mail(Letter.of(letter)))));
    keeper.whenEnded(
        () ->
            ifRunning(
                job -> job.stop.request(new CancellationException("this master leads no more"))));
    keeper.call(
        curator -> {
          latch.start();
          return latch;
        });
    overseer.scheduleWithFixedDelay(() -> ifRunning(JobRun::oversee), 1, 1, TimeUnit.SECONDS);
    LOG.info("the master has joined");
  }

  boolean leads() {
    return latch.hasLeadership() && !link.keeper().hasEnded();
  }

  boolean isRunningJob() {
    return running != null;
  }

  private void ifRunning(Consumer<JobRun> action) {
    JobRun job = running;
    if (job != null) {
      action.accept(job);
    }
  }

  @Override
  public void serve() throws InterruptedException {
    if (leadership == null) {
      if (latch.await(IDLE_MILLIS, TimeUnit.MILLISECONDS)) {
        takeOver(new Leadership(link, latch.getOurPath(), timing, hadWorkers, figures));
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
  private void takeOver(Leadership won) {
    leadership = won;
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
    JobRun job = new JobRun(id, record, requireNonNull(leadership), queue, graphs);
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
