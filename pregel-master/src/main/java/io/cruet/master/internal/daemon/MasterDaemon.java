package io.cruet.master.internal.daemon;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.OpenGraphs;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.durable.Archive;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Watchdog;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.Patience;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import io.cruet.store.internal.zk.Postbox;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.curator.framework.recipes.leader.LeaderLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a cluster's jobs in the order of their submission, whenever it is the leader among the
 * masters.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The overseer catches its own failures.
public final class MasterDaemon implements AutoCloseable {
  /** How long a job that has ended is kept. */
  public static final Duration RETENTION = Duration.ofHours(24);

  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final Duration WAIT_FOR_WORKERS = Patience.seconds(3);
  private static final Duration TIDYING = Duration.ofSeconds(10);
  private static final int IDLE_MILLIS = 500;
  private static final long CACHE_BYTES = 1 << 26;

  private record Running(
      long id, JobRecord.Request request, RemoteCrew crew, Stop stop, AtomicInteger superstep) {}

  private final ClusterLink link;
  private final JobQueue queue;
  private final OpenGraphs graphs;
  private final LeaderLatch latch;
  private final Messages messages = new Messages();
  private final Semaphore changes = new Semaphore(0);
  private final Thread thread = new Thread(this::serve, "cruet-master");
  private final ScheduledExecutorService overseer = Executors.newSingleThreadScheduledExecutor();
  private volatile @Nullable Running running;
  private volatile boolean closed;
  private String leadership = "";
  private @Nullable Postbox postbox;
  private long nextTidying = System.nanoTime();

  public MasterDaemon(ClusterSettings settings) {
    this.link = new ClusterLink(settings);
    this.queue = new JobQueue(link);
    this.graphs =
        new OpenGraphs(link.store(), ClockCache.forThreads(CACHE_BYTES, threads()), threads());
    this.latch = new LeaderLatch(link.keeper().curator(), JobQueue.MASTERS);
    link.keeper().ensure(Letter.WORKERS, Letter.DIRECTIVES, Letter.REPORTS, JobQueue.MASTERS);
    link.keeper()
        .watch(
            JobQueue.QUEUE,
            (path, exists) -> {
              changes.release();
              ifRunning(job -> overseer.execute(() -> oversee(job)));
            });
    link.keeper().watch(Letter.WORKERS, (path, exists) -> ifRunning(this::checkWorkers));
    Postbox.listen(
        link.keeper(),
        Letter.REPORTS,
        (worker, letter) -> ifRunning(job -> job.crew().receive(worker, Letter.of(letter))));
    link.keeper()
        .call(
            curator -> {
              latch.start();
              return latch;
            });
    overseer.scheduleWithFixedDelay(() -> ifRunning(this::oversee), 1, 1, TimeUnit.SECONDS);
    thread.start();
    LOG.info("the master has joined");
  }

  private static int threads() {
    return Math.min(8, Runtime.getRuntime().availableProcessors());
  }

  private void ifRunning(Consumer<Running> action) {
    Running job = running;
    if (job != null) {
      action.accept(job);
    }
  }

  private void checkWorkers(Running job) {
    link.keeper().list(Letter.WORKERS, names -> job.crew().keepOnly(Set.copyOf(names)::contains));
  }

  /** Returns the postbox for this session. One that has ended took its nodes with it. */
  private Postbox postbox() {
    if (!latch.getOurPath().equals(leadership)) {
      leadership = latch.getOurPath();
      postbox = new Postbox(link.keeper(), Letter.DIRECTIVES, Holds.unique("master"));
    }
    return requireNonNull(postbox);
  }

  /** Publishes a job's progress, and stops it if it is no longer wanted. */
  private void oversee(Running job) {
    try {
      if (!queue.isAttended(job.request()) || !queue.markRunning(job.id(), job.superstep().get())) {
        job.stop().request(new CancellationException("the job was cancelled"));
      }
    } catch (StoreException e) {
      job.stop().request(e);
    }
  }

  private void serve() {
    while (!closed) {
      try {
        changes.drainPermits();
        List<Long> waiting =
            latch.await(IDLE_MILLIS, TimeUnit.MILLISECONDS) ? queue.waiting() : List.of();
        if (latch.hasLeadership()) {
          tidy();
        }
        if (waiting.isEmpty()) {
          changes.tryAcquire(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        } else {
          queue
              .read(waiting.get(0))
              .ifPresentOrElse(
                  record -> run(waiting.get(0), record), () -> queue.cancel(waiting.get(0)));
        }
        graphs.keepOnly(link.holds()::isHeld);
      } catch (InterruptedException e) {
        return;
      } catch (RuntimeException e) {
        if (!closed) {
          LOG.warn(Messages.textOf(e));
        }
      }
    }
  }

  /**
   * Ends what an earlier master left running, and forgets old jobs and those whose clients have
   * died.
   */
  private void tidy() {
    if (System.nanoTime() - nextTidying < 0) {
      return;
    }
    nextTidying = System.nanoTime() + TIDYING.toNanos();
    for (long id : queue.all()) {
      queue
          .read(id)
          .ifPresent(
              record -> {
                if (record.state() == JobRecord.State.RUNNING) {
                  run(id, record);
                } else if (record.hasEnded()
                    && (!queue.isAttended(record.request())
                        || System.currentTimeMillis() - record.changedMillis()
                            > RETENTION.toMillis())) {
                  queue.forgetIfEnded(id);
                }
              });
    }
  }

  private void run(long id, JobRecord record) {
    JobRecord ended;
    try {
      if (record.state() == JobRecord.State.RUNNING) {
        byte[] abort =
            new Letter(record.request().namespace(), Letter.Kind.ABORT, Long.MAX_VALUE, new byte[0])
                .toBytes();
        postbox().post(abort, leadership, true);
        throw new ProgramFailure("the master was lost during the job; run it again");
      } else if (!queue.markRunning(id, 0)) {
        throw new CancellationException("the job was cancelled");
      }
      ended = record.done(drive(id, record.request()));
    } catch (RuntimeException | Error e) {
      ended = queue.read(id).orElse(record).failed(e);
      LOG.info("job {} has no result: {}", id, Messages.textOf(e).replaceAll("\\p{Cc}", " "));
    } finally {
      running = null;
    }
    queue.end(id, ended);
  }

  private JobDriver.Finished drive(long id, JobRecord.Request request) {
    Namespace namespace = link.store().namespace(request.namespace());
    JobRecord.Settings settings = request.settings();
    JobSpec spec =
        new JobSpec(
            ProgramLoader.load(request.program(), Parcels.get(namespace, ProgramLoader.REGION)),
            settings.parameters(),
            settings.iterations(),
            settings.layout(),
            settings.limits(),
            settings.save());
    Stop stop = new Stop();
    RemoteCrew crew =
        new RemoteCrew(
            namespace,
            postbox(),
            leadership,
            workers(settings.layout().partitions()),
            messages,
            stop);
    AtomicInteger superstep = new AtomicInteger();
    Running job = new Running(id, request, crew, stop, superstep);
    running = job;
    checkWorkers(job);
    try (Team team = new Team(threads())) {
      JobDriver driver =
          new JobDriver(
              crew,
              team,
              (activity, done, total) -> superstep.accumulateAndGet((int) done, Math::max),
              stop);
      StoredGraph graph = graphs.get(request.graph());
      long revision = PropertyTable.revisionOf(graph.namespace());
      JobDriver.Finished finished =
          Watchdog.run(
              () -> driver.run(spec, graph, namespace),
              stop,
              settings.limits().timeout(),
              () -> {});
      if (PropertyTable.revisionOf(graph.namespace()) != revision) {
        Archive.persist(link, request.graph());
      }
      return finished;
    } catch (RuntimeException | Error e) {
      crew.callOff();
      throw e;
    }
  }

  /** Returns the workers for a job: all, unless it asks for fewer partitions than that. */
  private List<String> workers(int partitions) {
    long deadline = System.nanoTime() + WAIT_FOR_WORKERS.toNanos();
    List<String> workers = link.keeper().children(Letter.WORKERS);
    for (; workers.isEmpty(); workers = link.keeper().children(Letter.WORKERS)) {
      if (System.nanoTime() - deadline > 0) {
        throw new ProgramFailure(
            "the cluster has no workers; start one with 'cruet worker', and run the job again");
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    }
    return workers.subList(
        0, Math.min(workers.size(), partitions == 0 ? Plan.MAX_PARTITIONS : partitions));
  }

  @Override
  public void close() {
    closed = true;
    link.close();
    ifRunning(job -> job.stop().request(new ProgramFailure("the master was shut down")));
    overseer.shutdownNow();
    thread.interrupt();
  }
}
