package io.cruet.master.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.master.internal.barrier.Coordinator;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Implements one job's barrier with ZooKeeper. A superstep costs two writes in sequence: first the
 * master's commit and directive, and then the workers' reports.
 */
final class ZooKeeperBarrier implements Coordinator {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final int POLL_MILLIS = 200;

  /** How long a job waits in a cluster that has never had a worker. */
  private static final Duration FOR_FIRST_WORKER = TimeoutScale.seconds(3);

  private final long id;
  private final JobRecord.Request request;
  private final LeaderContext leader;
  private final ClusterLink link;
  private final Namespace namespace;
  private final BlockingQueue<JobEvent> events;
  private final WaitStatus waiting;
  private final BlobStore directives;
  private final BlobStore commits;
  private final Checkpointer checkpointer;
  private final Map<String, Double> capacities = new HashMap<>();
  private JobProgress progress;

  /** When the first worker loss in the current step was noticed. */
  private OptionalLong lossNanos = OptionalLong.empty();

  private List<String> present = List.of();
  private int superstep = Step.FIRST.superstep();

  ZooKeeperBarrier(
      long id,
      JobRecord.Request request,
      JobProgress progress,
      LeaderContext leader,
      BlockingQueue<JobEvent> events,
      WaitStatus waiting) {
    this.id = id;
    this.request = request;
    this.progress = progress;
    this.leader = leader;
    this.link = leader.link;
    this.namespace = link.store().namespace(request.namespace());
    this.events = events;
    this.waiting = waiting;
    this.directives = new BlobStore(namespace, NamespaceHolds.unique(JobPlan.RUN_OWNER));
    this.commits = new BlobStore(namespace, NamespaceHolds.unique(JobPlan.RUN_OWNER));
    this.checkpointer = new Checkpointer(leader, request);
  }

  @Override
  public boolean recovers() {
    return request.settings().limits().recovery();
  }

  @Override
  public Optional<Commit> lastCommit() {
    if (progress.commit().length == 0) {
      return Optional.empty();
    }
    Commit commit = leader.codec.decode(commits.unwrap(progress.commit()), Commit.class);
    superstep = commit.directive().step().superstep();
    return Optional.of(commit);
  }

  @Override
  public int recoveries() {
    return progress.recoveries();
  }

  @Override
  public WorkerSet members() {
    present = link.zooKeeper().children(Envelope.WORKERS);
    leader.hadWorkers.compareAndSet(false, !present.isEmpty());
    capacities.keySet().retainAll(present);
    present.forEach(
        worker ->
            capacities.computeIfAbsent(
                worker,
                name ->
                    link.zooKeeper()
                        .read(Envelope.WORKERS + "/" + name)
                        .map(node -> Double.valueOf(new String(node.data, UTF_8)))
                        .orElse(1.0)));
    return new WorkerSet(
        present, Set.copyOf(link.zooKeeper().children(Envelope.LEAVING)), Map.copyOf(capacities));
  }

  @Override
  public void announce(JobPlan plan) {
    BlobStore.put(namespace, JobPlan.REGION, JobPlan.RUN_OWNER, leader.codec.encode(plan));
  }

  @Override
  public void fence(String worker) {
    LOG.warn("job {}: worker {} has been lost, and is fenced", id, worker);
    lossNanos = OptionalLong.of(lossNanos.orElse(System.nanoTime()));
    leader.metrics.recoveries.increment();
    link.fence(worker, request.namespace());
  }

  @Override
  public void post(Directive directive, Supplier<Commit> made) {
    byte[] body = directives.wrap(leader.codec.encode(directive));
    boolean last = directive.step().kind() == Step.Kind.END;
    if (!recovers()) {
      leader.post(request, body, last, step -> List.of());
      return;
    }
    Commit commit = made.get();
    boolean advanced = directive.step().superstep() > superstep;
    byte[] bytes = leader.codec.encode(commit);
    JobProgress next =
        new JobProgress(
            progress.startedMillis(),
            advanced ? 0 : progress.setbacks(),
            commit.metrics().recoveries(),
            commits.wrap(bytes));
    leader.post(
        request,
        body,
        last,
        step -> List.of(step.setData().forPath(JobQueue.progressPath(id), next.toBytes())));
    progress = next;
    superstep = directive.step().superstep();
    if (advanced) {
      lossNanos.ifPresent(
          noticed ->
              LOG.info(
                  "job {} has finished the step {} ms after the loss was noticed",
                  id,
                  (System.nanoTime() - noticed) / 1_000_000));
      lossNanos = OptionalLong.empty();
      checkpointer.takeIfDue(directive.step(), bytes);
    }
  }

  @Override
  public void await(boolean stalled, Consumer<WorkerSet> members, Consumer<WorkerReport> reports) {
    if (!stalled) {
      waiting.end();
    } else if (!leader.hadWorkers.get() && progress.commit().length == 0) {
      awaitWorker(FOR_FIRST_WORKER, "the cluster has no workers");
    } else {
      awaitWorker(
          leader.timeouts.outage(),
          "the cluster has no workers left, and none has joined in "
              + leader.timeouts.outage().toSeconds()
              + " s");
    }
    JobEvent next = poll();
    if (next instanceof JobEvent.ReportArrived reportArrived
        && reportArrived.envelope().job().equals(request.namespace())) {
      directives
          .unwrapIfKept(reportArrived.envelope().body())
          .ifPresent(bytes -> reports.accept(leader.codec.decode(bytes, WorkerReport.class)));
    } else if (next == JobEvent.Change.SERVERS) {
      checkMemory();
    } else if (next == JobEvent.Change.WORKERS) {
      List<String> before = present;
      WorkerSet now = members();
      if (!present.containsAll(before)) {
        checkMemory(); // Workers leave when a memory server dies, which must not count as a worker
        // loss.
      }
      members.accept(now);
    }
  }

  private void awaitWorker(Duration limit, String otherwise) {
    if (waiting.isOverdue("a worker", limit)) {
      throw new ProgramFailure(
          otherwise + "; start one with 'cruet worker', and run the job again");
    }
  }

  private @Nullable JobEvent poll() {
    try {
      return events.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the master was shut down");
    }
  }

  /** Throws if a memory server that holds part of the job or its graph does not respond. */
  void checkMemory() {
    link.silentServer(request.namespace())
        .or(() -> link.silentServer(request.graph()))
        .ifPresent(
            server -> {
              throw new StoreException(
                  StoreException.Reason.UNREACHABLE, server.label() + " does not answer");
            });
  }
}
