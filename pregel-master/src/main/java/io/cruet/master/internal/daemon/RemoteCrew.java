package io.cruet.master.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.master.internal.Commit;
import io.cruet.master.internal.Coordination;
import io.cruet.master.internal.Members;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.Patience;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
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
 * One job's barrier in ZooKeeper. A superstep is two writes in series: the master's commit with its
 * directive, and then the workers' reports.
 */
final class RemoteCrew implements Coordination {
  private static final Logger LOG = LoggerFactory.getLogger(MasterDaemon.class);
  private static final int POLL_MILLIS = 200;

  /** How long a job waits in a cluster that has never had a worker. */
  private static final Duration FOR_FIRST_WORKER = Patience.seconds(3);

  private final long id;
  private final JobRecord.Request request;
  private final Leadership leader;
  private final ClusterLink link;
  private final Namespace namespace;
  private final BlockingQueue<News> news;
  private final Waiting waiting;
  private final Parcels directives;
  private final Parcels commits;
  private final Checkpoints checkpoints;
  private final Map<String, Double> capacities = new HashMap<>();
  private Standing standing;

  /** When the first loss in this step was noticed. */
  private OptionalLong lossNanos = OptionalLong.empty();

  private List<String> present = List.of();
  private int superstep = Step.FIRST.superstep();

  RemoteCrew(
      long id,
      JobRecord.Request request,
      Standing standing,
      Leadership leader,
      BlockingQueue<News> news,
      Waiting waiting) {
    this.id = id;
    this.request = request;
    this.standing = standing;
    this.leader = leader;
    this.link = leader.link;
    this.namespace = link.store().namespace(request.namespace());
    this.news = news;
    this.waiting = waiting;
    this.directives = new Parcels(namespace, Holds.unique(Plan.RUN_OWNER));
    this.commits = new Parcels(namespace, Holds.unique(Plan.RUN_OWNER));
    this.checkpoints = new Checkpoints(leader, request);
  }

  @Override
  public boolean recovers() {
    return request.settings().limits().recovery();
  }

  @Override
  public Optional<Commit> lastCommit() {
    if (standing.commit().length == 0) {
      return Optional.empty();
    }
    Commit commit = leader.messages.decode(commits.unwrap(standing.commit()), Commit.class);
    superstep = commit.directive().step().superstep();
    return Optional.of(commit);
  }

  @Override
  public int recoveries() {
    return standing.recoveries();
  }

  @Override
  public Members members() {
    present = link.keeper().children(Letter.WORKERS);
    leader.hadWorkers.compareAndSet(false, !present.isEmpty());
    capacities.keySet().retainAll(present);
    present.forEach(
        worker ->
            capacities.computeIfAbsent(
                worker,
                name ->
                    link.keeper()
                        .read(Letter.WORKERS + "/" + name)
                        .map(node -> Double.valueOf(new String(node.data, UTF_8)))
                        .orElse(1.0)));
    return new Members(
        present, Set.copyOf(link.keeper().children(Letter.LEAVING)), Map.copyOf(capacities));
  }

  @Override
  public void announce(Plan plan) {
    Parcels.put(namespace, Plan.REGION, Plan.RUN_OWNER, leader.messages.encode(plan));
  }

  @Override
  public void fence(String worker) {
    LOG.warn("job {}: worker {} has been lost, and is fenced", id, worker);
    lossNanos = OptionalLong.of(lossNanos.orElse(System.nanoTime()));
    leader.figures.recoveries.increment();
    link.fence(worker, request.namespace());
  }

  @Override
  public void post(Directive directive, Supplier<Commit> made) {
    byte[] body = directives.wrap(leader.messages.encode(directive));
    boolean last = directive.step().kind() == Step.Kind.END;
    if (!recovers()) {
      leader.post(request, body, last, step -> List.of());
      return;
    }
    Commit commit = made.get();
    boolean advanced = directive.step().superstep() > superstep;
    byte[] bytes = leader.messages.encode(commit);
    Standing next =
        new Standing(
            standing.startedMillis(),
            advanced ? 0 : standing.setbacks(),
            commit.tally().recoveries(),
            commits.wrap(bytes));
    leader.post(
        request,
        body,
        last,
        step -> List.of(step.setData().forPath(JobQueue.standingPath(id), next.toBytes())));
    standing = next;
    superstep = directive.step().superstep();
    if (advanced) {
      lossNanos.ifPresent(
          noticed ->
              LOG.info(
                  "job {} has finished the step {} ms after the loss was noticed",
                  id,
                  (System.nanoTime() - noticed) / 1_000_000));
      lossNanos = OptionalLong.empty();
      checkpoints.takeIfDue(directive.step(), bytes);
    }
  }

  @Override
  public void await(boolean stalled, Consumer<Members> members, Consumer<Report> reports) {
    if (!stalled) {
      waiting.end();
    } else if (!leader.hadWorkers.get() && standing.commit().length == 0) {
      awaitWorker(FOR_FIRST_WORKER, "the cluster has no workers");
    } else {
      awaitWorker(
          leader.timing.outage(),
          "the cluster has no workers left, and none has joined in "
              + leader.timing.outage().toSeconds()
              + " s");
    }
    News next = poll();
    if (next instanceof News.Mail mail && mail.letter().job().equals(request.namespace())) {
      directives
          .unwrapIfKept(mail.letter().body())
          .ifPresent(bytes -> reports.accept(leader.messages.decode(bytes, Report.class)));
    } else if (next == News.Change.SERVERS) {
      checkMemory();
    } else if (next == News.Change.WORKERS) {
      List<String> before = present;
      Members now = members();
      if (!present.containsAll(before)) {
        checkMemory(); // Workers leave when a server dies, and are not to be blamed for that.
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

  private @Nullable News poll() {
    try {
      return news.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the master was shut down");
    }
  }

  /** Throws if a server with some of the job or its graph does not answer. */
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
