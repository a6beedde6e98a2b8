package io.cruet.worker.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.OpenGraphCache;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.JobWatchdog;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.protocol.internal.cluster.ProgramClassLoader;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.TransientFailures;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.LatestMessageChannel;
import io.cruet.store.internal.zk.NodeInfo;
import io.cruet.store.internal.zk.SessionSupervisor;
import io.cruet.store.internal.zk.ZooKeeperSession;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.JobAssignment;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.state.ArrayPool;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.zookeeper.CreateMode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker's life within one ZooKeeper session, under one name. If it cannot reach the store it
 * ends the session, so that its partitions pass to workers that can.
 */
final class WorkerSession implements SessionSupervisor.Member {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerDaemon.class);
  private static final int IDLE_MILLIS = 500;
  private static final int POLL_MILLIS = 20;

  private final ClusterLink link;
  private final String name;
  private final double capacity;
  private final OpenGraphCache graphs;
  private final ClockCache cache;
  private final WorkerMetrics metrics;
  private final LatestMessageChannel channel;
  private final ProtocolCodec codec = new ProtocolCodec();
  private final BlockingQueue<ActiveJob> starts = new LinkedBlockingQueue<>();
  private volatile @Nullable ActiveJob current;
  private volatile WorkerHost host;
  private long lastOrder;

  WorkerSession(
      ClusterLink link,
      int threads,
      double capacity,
      Accelerators accelerators,
      ClockCache cache,
      WorkerMetrics metrics) {
    this.cache = cache;
    this.metrics = metrics;
    this.capacity = capacity;
    this.link = link;
    this.name = link.store().clientName();
    this.graphs = new OpenGraphCache(link.store(), cache, threads);
    this.host = new WorkerHost(new ThreadPool(threads), new ArrayPool(), accelerators);
    ZooKeeperSession zooKeeper = link.zooKeeper();
    this.channel = new LatestMessageChannel(zooKeeper, Envelope.REPORTS, name);
    zooKeeper.ensure(Envelope.WORKERS, Envelope.LEAVING, Envelope.DIRECTIVES, Envelope.REPORTS);
    LatestMessageChannel.listen(
        zooKeeper, Envelope.DIRECTIVES, (master, bytes) -> receive(Envelope.of(bytes)));
    zooKeeper.whenEnded(this::callOff);
    publishNodeInfo();
    enter(Envelope.WORKERS);
    LOG.info(
        "worker {} has joined, with {} threads and {} MiB of cache",
        name,
        threads,
        cache.capacity() >> 20);
  }

  ClockCache cache() {
    return cache;
  }

  private void publishNodeInfo() {
    new NodeInfo(
            NodeInfo.hostName(),
            host.pool().size(),
            cache.capacity(),
            cache.counts().bytes(),
            link.transports())
        .show(link.zooKeeper(), name);
  }

  private void enter(String folder) {
    link.zooKeeper()
        .attempt(
            curator ->
                curator
                    .create()
                    .withMode(CreateMode.EPHEMERAL)
                    .forPath(folder + "/" + name, Double.toString(capacity).getBytes(UTF_8)));
  }

  /** Only ZooKeeper's event thread calls this. */
  private void receive(Envelope envelope) {
    if (envelope.order() <= lastOrder) {
      return;
    }
    lastOrder = envelope.order();
    ActiveJob activeJob = current;
    if (envelope.body().length == 0) {
      callOff();
    } else if (activeJob != null && activeJob.job.equals(envelope.job()) && !activeJob.isOver()) {
      activeJob.receive(envelope);
    } else {
      callOff();
      activeJob = new ActiveJob(envelope);
      activeJob.receive(envelope);
      current = activeJob;
      starts.add(activeJob);
    }
  }

  private void callOff() {
    ActiveJob activeJob = current;
    if (activeJob != null) {
      activeJob.callOff();
    }
  }

  @Override
  public void serve() throws InterruptedException {
    ActiveJob activeJob = starts.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    if (activeJob != null) {
      WorkerHost used = host;
      try {
        JobWatchdog.run(
            () -> obeyAll(activeJob, used),
            activeJob.cancellation,
            Duration.ZERO,
            this::replaceThreads);
      } catch (RuntimeException | Error e) {
        giveUp(activeJob, e);
      }
      activeJob.callOff();
    }
    graphs.keepOnly(link.holds()::isHeld);
    publishNodeInfo();
  }

  private Worker obeyAll(ActiveJob activeJob, WorkerHost used) {
    Namespace namespace = link.store().namespace(activeJob.job);
    BlobStore blobs = new BlobStore(namespace, JobPlan.RUN_OWNER + "." + name);
    try (Worker worker = new Worker(name, () -> join(activeJob, namespace, used))) {
      for (Optional<Envelope> envelope = activeJob.next();
          envelope.isPresent();
          envelope = activeJob.next()) {
        Optional<Directive> directive =
            blobs
                .unwrapIfKept(envelope.get().body())
                .map(bytes -> codec.decode(bytes, Directive.class));
        if (directive.isPresent() && directive.get().step().kind() == Step.Kind.END) {
          break;
        }
        directive.ifPresent(order -> obey(worker, order, activeJob, blobs));
        if (directive.filter(order -> order.step().number() == 1).isPresent()) {
          publishNodeInfo(); // By now the transports to the graph are known, and the job may run
          // for
          // hours.
        }
      }
      return worker;
    }
  }

  private JobAssignment join(ActiveJob activeJob, Namespace namespace, WorkerHost used) {
    JobPlan plan = codec.decode(BlobStore.get(namespace, JobPlan.REGION), JobPlan.class);
    return new JobAssignment(
        used,
        namespace,
        plan,
        ProgramClassLoader.load(
            plan.program(), BlobStore.find(namespace, ProgramClassLoader.REGION)),
        graphs.get(activeJob.graph),
        activeJob.cancellation);
  }

  private void obey(Worker worker, Directive directive, ActiveJob activeJob, BlobStore blobs) {
    activeJob.assigned =
        directive.attempts().stream().anyMatch(attempt -> attempt.worker().equals(name));
    WorkerReport report;
    try {
      report = metrics.timing(() -> worker.obey(directive)).orElse(null);
    } catch (OutOfMemoryError e) {
      worker.close();
      report =
          new WorkerReport.Failed(
              name,
              new ProgramFailure(
                  "worker "
                      + name
                      + " failed: "
                      + ProtocolCodec.textOf(e)
                      + ", or lower its --cache"));
    }
    if (report instanceof WorkerReport.Failed failed
        && TransientFailures.behind(failed.failure()).isPresent()) {
      throw failed.failure();
    } else if (report != null && !activeJob.isOver()) {
      report(
          activeJob,
          blobs.wrap(codec.encode(report)),
          directive.step().kind() == Step.Kind.PUBLISH || report instanceof WorkerReport.Failed);
    }
  }

  private void report(ActiveJob activeJob, byte[] body, boolean last) {
    channel.post(
        new Envelope(activeJob.job, "", 0, body).toBytes(),
        Envelope.WORKERS + "/" + name,
        last,
        step -> List.of());
  }

  /**
   * Reports a failure and leaves the cluster, unless the job is already over. A finished job's
   * regions may be freed before its last envelope arrives, and that error is no reason to leave.
   */
  private void giveUp(ActiveJob activeJob, Throwable failure) {
    try {
      if (activeJob.isOver() || !link.holds().isHeld(activeJob.job)) {
        return;
      }
      String reason =
          ProtocolCodec.textOf(
              TransientFailures.behind(failure).<Throwable>map(outage -> outage).orElse(failure));
      LOG.warn("it cannot go on with a job: {}", reason);
      report(
          activeJob, BlobStore.inline(codec.encode(new WorkerReport.Leaving(name, reason))), true);
    } catch (StoreException e) {
      LOG.debug("it leaves without a word", e);
    }
    link.close();
  }

  private void replaceThreads() {
    LOG.warn(
        "a job has been stopped, but its threads are still at work or are stuck; they are left to"
            + " it");
    host.pool().close();
    host.accelerators().close();
    host = new WorkerHost(new ThreadPool(host.pool().size()), new ArrayPool(), host.accelerators());
  }

  /**
   * Asks the master to reassign this worker's partitions, and waits until it has. If the job's own
   * code called {@code System.exit}, the job is failed instead.
   */
  void retire(Duration timeout) {
    ActiveJob running = current;
    if (running != null && !running.isOver()) {
      ProgramFailure.ofExit()
          .ifPresent(
              failure ->
                  report(
                      running,
                      BlobStore.inline(codec.encode(new WorkerReport.Failed(name, failure))),
                      true));
    }
    enter(Envelope.LEAVING);
    for (long deadline = System.nanoTime() + timeout.toNanos();
        hasPartitions()
            && System.nanoTime() - deadline < 0
            && !link.zooKeeper().children(Envelope.MASTERS).isEmpty(); ) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  boolean hasPartitions() {
    ActiveJob activeJob = current;
    return activeJob != null && activeJob.assigned && !activeJob.isOver();
  }

  @Override
  public void end() {
    callOff();
    host.pool().close();
    host.accelerators().close();
  }
}
