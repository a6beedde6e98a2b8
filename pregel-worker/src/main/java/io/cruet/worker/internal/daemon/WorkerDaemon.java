package io.cruet.worker.internal.daemon;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.CacheOptions;
import io.cruet.graph.internal.OpenGraphs;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Totals;
import io.cruet.protocol.internal.Watchdog;
import io.cruet.protocol.internal.cluster.Letter;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.protocol.internal.cluster.ProgramLoader;
import io.cruet.store.Namespace;
import io.cruet.store.internal.Parcels;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import io.cruet.store.internal.zk.Postbox;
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
import org.apache.curator.framework.state.ConnectionState;
import org.apache.zookeeper.CreateMode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a cluster's jobs, one at a time, from when it is made until it is closed. */
public final class WorkerDaemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerDaemon.class);
  private static final int IDLE_MILLIS = 500;

  private final ClusterLink link;
  private final OpenGraphs graphs;
  private final Messages messages = new Messages();
  private final BlockingQueue<Engagement> starts = new LinkedBlockingQueue<>();
  private final Thread thread = new Thread(this::serve, "cruet-worker");
  private volatile @Nullable Engagement current;
  private volatile boolean closed;
  private WorkerHost host;
  private volatile @Nullable Postbox postbox;

  public WorkerDaemon(ClusterSettings settings, int threads, CacheOptions options) {
    long cacheBytes = options.capacity().orElse(Runtime.getRuntime().maxMemory() / 3);
    Team team = new Team(threads);
    ClockCache cache =
        options.blockBytes().isPresent()
            ? ClockCache.copying(cacheBytes, options.blockBytes().getAsInt())
            : ClockCache.forThreads(cacheBytes, 2 * threads);
    this.link = new ClusterLink(settings);
    this.graphs = new OpenGraphs(link.store(), cache, threads);
    link.keeper().ensure(Letter.WORKERS, Letter.DIRECTIVES, Letter.REPORTS);
    Postbox.listen(
        link.keeper(), Letter.DIRECTIVES, (master, letter) -> receive(Letter.of(letter)));
    link.keeper()
        .curator()
        .getConnectionStateListenable()
        .addListener(
            (curator, state) -> {
              if (state == ConnectionState.LOST) {
                callOffCurrent();
              }
            });
    this.host = new WorkerHost(join(), link.store(), team, new WordArrays());
    thread.start();
    LOG.info(
        "worker {} has {} threads and {} MiB of cache", host.name(), threads, cacheBytes >> 20);
  }

  /**
   * A worker whose session has ended comes back under a new name, so no job takes it for the old
   * one.
   */
  private String join() {
    String name = Holds.unique(Long.toString(ProcessHandle.current().pid()));
    link.keeper()
        .attempt(
            curator ->
                curator
                    .create()
                    .withMode(CreateMode.EPHEMERAL)
                    .forPath(Letter.WORKERS + "/" + name));
    postbox = new Postbox(link.keeper(), Letter.REPORTS, name);
    return name;
  }

  private void receive(Letter letter) {
    Engagement engagement = current;
    if (engagement == null || !engagement.job.equals(letter.job())) {
      // Only a start begins a job here. Any other letter is a late one, or was meant for those who
      // had the start.
      if (letter.kind() != Letter.Kind.START) {
        return;
      }
      callOffCurrent();
      engagement = new Engagement(letter.job());
      current = engagement;
      starts.add(engagement);
    }
    engagement.receive(letter);
  }

  private void callOffCurrent() {
    Engagement engagement = current;
    if (engagement != null) {
      engagement.callOff();
    }
  }

  private void serve() {
    while (!closed) {
      try {
        Engagement engagement = starts.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        if (engagement != null) {
          serve(engagement);
        } else if (!link.keeper().exists(Letter.WORKERS + "/" + host.name())) {
          host = new WorkerHost(join(), link.store(), host.team(), host.arrays());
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

  private void serve(Engagement engagement) {
    WorkerHost used = host;
    try {
      Watchdog.run(
          () -> obeyAll(engagement, used), engagement.stop, Duration.ZERO, this::replaceThreads);
    } catch (RuntimeException | Error e) {
      if (engagement.stop.reason().isEmpty()) {
        // With no node, the master sees that this worker will not report.
        link.keeper().delete(Letter.WORKERS + "/" + used.name());
        LOG.warn("left a job: {}", Messages.textOf(e));
      }
    }
    if (engagement.stop.reason().isPresent()) {
      Report left = engagement.parting(used.name());
      report(engagement, left, new Parcels(link.store().namespace(engagement.job), used.name()));
    }
  }

  private void replaceThreads() {
    LOG.warn(
        "a job has been stopped, but its threads are still building in-edges or are stuck in its"
            + " program; they are left to it");
    host.team().close();
    host =
        new WorkerHost(host.name(), link.store(), new Team(host.team().size()), new WordArrays());
  }

  private Worker obeyAll(Engagement engagement, WorkerHost used) {
    Namespace namespace = link.store().namespace(engagement.job);
    Parcels parcels = new Parcels(namespace, used.name());
    Worker worker =
        new Worker(
            used.name(),
            plan ->
                new JobShare(
                    used,
                    plan,
                    ProgramLoader.load(
                        plan.program(), Parcels.get(namespace, ProgramLoader.REGION)),
                    graphs.get(plan.graph()),
                    engagement.stop));
    try {
      for (Optional<Letter> letter = engagement.next();
          letter.isPresent();
          letter = engagement.next()) {
        Directive directive = messages.decode(parcels.unwrap(letter.get().body()), Directive.class);
        if (directive instanceof Directive.Initialize start
            && !start.plan().workers().contains(used.name())) {
          break;
        }
        Report report = obey(worker, directive);
        if (engagement.stop.reason().isEmpty()) {
          report(engagement, report, parcels);
        }
        if (directive instanceof Directive.Terminate) {
          break;
        }
      }
      return worker;
    } finally {
      worker.obey(new Directive.Terminate(-1, false, Totals.NONE, List.of()));
    }
  }

  private static Report obey(Worker worker, Directive directive) {
    try {
      return worker.obey(directive);
    } catch (OutOfMemoryError e) {
      return new Report.Failed(
          worker.name(),
          directive.number(),
          new ProgramFailure("worker " + worker.name() + " failed: " + Messages.textOf(e)));
    }
  }

  private void report(Engagement engagement, Report report, Parcels parcels) {
    byte[] letter =
        new Letter(
                engagement.job,
                Letter.Kind.STEP,
                report.number(),
                parcels.wrap(messages.encode(report)))
            .toBytes();
    requireNonNull(postbox)
        .post(letter, Letter.WORKERS + "/" + report.worker(), report instanceof Report.Terminated);
  }

  @Override
  public void close() {
    closed = true;
    link.close();
    callOffCurrent();
    thread.interrupt();
    host.team().close();
  }
}
