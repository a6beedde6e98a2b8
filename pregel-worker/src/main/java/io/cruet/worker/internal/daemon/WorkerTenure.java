package io.cruet.worker.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.OpenGraphs;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Watchdog;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Outages;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.zk.Badge;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Keeper;
import io.cruet.store.internal.zk.Postbox;
import io.cruet.store.internal.zk.Rejoiner;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.JobShare;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.mail.WordArrays;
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
 * A worker under one name. It ends itself when it cannot reach the store, and so leaves its seats
 * to those that can.
 */
final class WorkerTenure implements Rejoiner.Tenure {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerDaemon.class);
  private static final int IDLE_MILLIS = 500;
  private static final int POLL_MILLIS = 20;

  private final ClusterLink link;
  private final String name;
  private final double capacity;
  private final OpenGraphs graphs;
  private final ClockCache cache;
  private final WorkerFigures figures;
  private final Postbox postbox;
  private final Messages messages = new Messages();
  private final BlockingQueue<Engagement> starts = new LinkedBlockingQueue<>();
  private volatile @Nullable Engagement current;
  private volatile WorkerHost host;
  private long lastOrder;

  WorkerTenure(
      ClusterLink link,
      int threads,
      double capacity,
      Accelerators accelerators,
      ClockCache cache,
      WorkerFigures figures) {
    this.cache = cache;
    this.figures = figures;
    this.capacity = capacity;
    this.link = link;
    this.name = link.store().clientName();
    this.graphs = new OpenGraphs(link.store(), cache, threads);
    this.host = new WorkerHost(new Team(threads), new WordArrays(), accelerators);
    Keeper keeper = link.keeper();
    this.postbox = new Postbox(keeper, Letter.REPORTS, name);
    keeper.ensure(Letter.WORKERS, Letter.LEAVING, Letter.DIRECTIVES, Letter.REPORTS);
    Postbox.listen(keeper, Letter.DIRECTIVES, (master, letter) -> receive(Letter.of(letter)));
    keeper.whenEnded(this::callOff);
    showBadge();
    enter(Letter.WORKERS);
    LOG.info(
        "worker {} has joined, with {} threads and {} MiB of cache",
        name,
        threads,
        cache.capacity() >> 20);
  }

  ClockCache cache() {
    return cache;
  }

  private void showBadge() {
    new Badge(
            Badge.hostName(),
            host.team().size(),
            cache.capacity(),
            cache.counts().bytes(),
            link.transports())
        .show(link.keeper(), name);
  }

  private void enter(String folder) {
    link.keeper()
        .attempt(
            curator ->
                curator
                    .create()
                    .withMode(CreateMode.EPHEMERAL)
                    .forPath(folder + "/" + name, Double.toString(capacity).getBytes(UTF_8)));
  }

  /** Only ZooKeeper's event thread calls this. */
  private void receive(Letter letter) {
    if (letter.order() <= lastOrder) {
      return;
    }
    lastOrder = letter.order();
    Engagement engagement = current;
    if (letter.body().length == 0) {
      callOff();
    } else if (engagement != null && engagement.job.equals(letter.job()) && !engagement.isOver()) {
      engagement.receive(letter);
    } else {
      callOff();
      engagement = new Engagement(letter);
      engagement.receive(letter);
      current = engagement;
      starts.add(engagement);
    }
  }

  private void callOff() {
    Engagement engagement = current;
    if (engagement != null) {
      engagement.callOff();
    }
  }

  @Override
  public void serve() throws InterruptedException {
    Engagement engagement = starts.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    if (engagement != null) {
      WorkerHost used = host;
      try {
        Watchdog.run(
            () -> obeyAll(engagement, used), engagement.stop, Duration.ZERO, this::replaceThreads);
      } catch (RuntimeException | Error e) {
        giveUp(engagement, e);
      }
      engagement.callOff();
    }
    graphs.keepOnly(link.holds()::isHeld);
    showBadge();
  }

  private Worker obeyAll(Engagement engagement, WorkerHost used) {
    Namespace namespace = link.store().namespace(engagement.job);
    Parcels parcels = new Parcels(namespace, Plan.RUN_OWNER + "." + name);
    try (Worker worker = new Worker(name, () -> join(engagement, namespace, used))) {
      for (Optional<Letter> letter = engagement.next();
          letter.isPresent();
          letter = engagement.next()) {
        Optional<Directive> directive =
            parcels
                .unwrapIfKept(letter.get().body())
                .map(bytes -> messages.decode(bytes, Directive.class));
        if (directive.isPresent() && directive.get().step().kind() == Step.Kind.END) {
          break;
        }
        directive.ifPresent(order -> obey(worker, order, engagement, parcels));
        if (directive.filter(order -> order.step().number() == 1).isPresent()) {
          showBadge(); // By now it has reached the graph, and a job may take hours.
        }
      }
      return worker;
    }
  }

  private JobShare join(Engagement engagement, Namespace namespace, WorkerHost used) {
    Plan plan = messages.decode(Parcels.get(namespace, Plan.REGION), Plan.class);
    return new JobShare(
        used,
        namespace,
        plan,
        ProgramLoader.load(plan.program(), Parcels.find(namespace, ProgramLoader.REGION)),
        graphs.get(engagement.graph),
        engagement.stop);
  }

  private void obey(Worker worker, Directive directive, Engagement engagement, Parcels parcels) {
    engagement.seated = directive.seats().stream().anyMatch(seat -> seat.worker().equals(name));
    Report report;
    try {
      report = figures.timing(() -> worker.obey(directive)).orElse(null);
    } catch (OutOfMemoryError e) {
      worker.close();
      report =
          new Report.Failed(
              name,
              new ProgramFailure(
                  "worker " + name + " failed: " + Messages.textOf(e) + ", or lower its --cache"));
    }
    if (report instanceof Report.Failed failed && Outages.behind(failed.failure()).isPresent()) {
      throw failed.failure();
    } else if (report != null && !engagement.isOver()) {
      report(
          engagement,
          parcels.wrap(messages.encode(report)),
          directive.step().kind() == Step.Kind.PUBLISH || report instanceof Report.Failed);
    }
  }

  private void report(Engagement engagement, byte[] body, boolean last) {
    postbox.post(
        new Letter(engagement.job, "", 0, body).toBytes(),
        Letter.WORKERS + "/" + name,
        last,
        step -> List.of());
  }

  /**
   * A job that has ended may have been freed before its last letter came, which is no reason to
   * leave.
   */
  private void giveUp(Engagement engagement, Throwable failure) {
    try {
      if (engagement.isOver() || !link.holds().isHeld(engagement.job)) {
        return;
      }
      String reason =
          Messages.textOf(Outages.behind(failure).<Throwable>map(outage -> outage).orElse(failure));
      LOG.warn("it cannot go on with a job: {}", reason);
      report(engagement, Parcels.inline(messages.encode(new Report.Leaving(name, reason))), true);
    } catch (StoreException e) {
      LOG.debug("it leaves without a word", e);
    }
    link.close();
  }

  private void replaceThreads() {
    LOG.warn(
        "a job has been stopped, but its threads are still at work or are stuck; they are left to"
            + " it");
    host.team().close();
    host.accelerators().close();
    host = new WorkerHost(new Team(host.team().size()), new WordArrays(), host.accelerators());
  }

  /**
   * Asks to be relieved, and waits for that. If it is the job's own code that is ending the
   * process, the job fails instead.
   */
  void retire(Duration patience) {
    Engagement running = current;
    if (running != null && !running.isOver()) {
      ProgramFailure.ofExit()
          .ifPresent(
              failure ->
                  report(
                      running,
                      Parcels.inline(messages.encode(new Report.Failed(name, failure))),
                      true));
    }
    enter(Letter.LEAVING);
    for (long deadline = System.nanoTime() + patience.toNanos();
        isSeated()
            && System.nanoTime() - deadline < 0
            && !link.keeper().children(Letter.MASTERS).isEmpty(); ) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }

  boolean isSeated() {
    Engagement engagement = current;
    return engagement != null && engagement.seated && !engagement.isOver();
  }

  @Override
  public void end() {
    callOff();
    host.team().close();
    host.accelerators().close();
  }
}
