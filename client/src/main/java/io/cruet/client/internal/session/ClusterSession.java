package io.cruet.client.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.client.Cluster;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.ClusterBrowser;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.persistence.GraphRegistry;
import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.store.Namespace;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.SettingsFile;
import io.cruet.store.internal.wire.ServerId;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import io.cruet.store.internal.zk.NodeInfo;
import io.cruet.store.internal.zk.ZooKeeperCatalog;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A session with a cluster. It builds graphs directly in the store, and reads results directly from
 * it.
 */
public final class ClusterSession extends AbstractSession implements Cluster, ClusterBrowser {
  private static final long CACHE_BYTES_A_THREAD = 1 << 23;

  private final ClusterLink link;
  private final GraphRegistry names;
  private final ClusterJobClient jobs;
  private final RecoveryTimeouts timeouts;

  private ClusterSession(
      ClusterLink link, RecoveryTimeouts timeouts, ThreadPool pool, JobAccess access) {
    super(
        link.store(), ClockCache.forThreads(CACHE_BYTES_A_THREAD * pool.size(), pool.size()), pool);
    this.link = link;
    this.names = new GraphRegistry(link);
    this.timeouts = timeouts;
    this.jobs = new ClusterJobClient(this, link, timeouts, access);
  }

  public static ClusterSession connect(Path cluster, int threads, JobAccess access) {
    ThreadPool pool = new ThreadPool(threads);
    try {
      ClusterSettings settings = ClusterSettings.read(cluster);
      return ExceptionTranslator.explaining(
          "the session",
          () -> new ClusterSession(new ClusterLink(settings), settings.timeouts(), pool, access));
    } catch (SettingsFile.Invalid e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private <T> T explaining(String subject, Supplier<T> work) {
    checkOpen();
    return ExceptionTranslator.explaining(
        subject, "drop a graph, cancel old jobs, or start another memory server", work);
  }

  private void explaining(Runnable work) {
    explaining(
        "it",
        () -> {
          work.run();
          return work;
        });
  }

  @Override
  Graph load(GraphInput input, ReadOptions options) {
    return explaining(
        "the graph in " + input.label(),
        () -> {
          String holder = NamespaceHolds.unique("session");
          String namespace = link.holds().create("graph", holder);
          return held(
              namespace,
              holder,
              input.label(),
              () -> read(input, options, store.namespace(namespace)));
        });
  }

  /**
   * Opens a graph whose namespace this session has just taken a hold on, and releases the hold if
   * that fails.
   */
  private LoadedGraph held(
      String namespace, String holder, String label, Supplier<ReadDiagnostics> fill) {
    return orUndo(
        () -> link.holds().remove(namespace, holder),
        () -> {
          ReadDiagnostics diagnostics = fill.get();
          StoredGraph stored = open(store.namespace(namespace));

          return new LoadedGraph(
              this,
              stored,
              label,
              diagnostics,
              () -> {
                stored.close();

                link.holds().remove(namespace, holder);
              });
        });
  }

  /**
   * Runs {@code work}, and runs {@code undo} if it fails. If ZooKeeper is unreachable, the expiry
   * of the session cleans up instead.
   */
  <T> T orUndo(Runnable undo, Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      boolean interrupted = Thread.interrupted();
      if (link.zooKeeper().isConnected()) {
        undo.run();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      throw e;
    }
  }

  Optional<LoadedGraph> openBeside(String namespace, String other, String label) {
    String holder = NamespaceHolds.unique("session");
    return link.holds().addBeside(namespace, other, holder)
        ? Optional.of(held(namespace, holder, label, ReadDiagnostics::new))
        : Optional.empty();
  }

  @Override
  public void save(Graph graph, String name) {
    explaining(
        () -> {
          own(graph).identify(names.add(name, own(graph).stored().name()));
          persist(own(graph).stored().namespace());
        });
  }

  @Override
  void persist(Namespace graph) {
    PersistenceRequests.persist(link, graph.name());
  }

  @Override
  public boolean isSavedAs(Graph graph, String name) {
    return explaining(
        "the graph",
        () ->
            names
                .find(name)
                .filter(entry -> entry.namespace().equals(own(graph).stored().name()))
                .isPresent());
  }

  @Override
  public Graph graph(String name) {
    return explaining(
        "the graph",
        () -> {
          awaitWhole(name);
          GraphRegistry.Entry entry = names.get(name);
          LoadedGraph graph =
              openBeside(entry.namespace(), GraphRegistry.holderOf(name), name)
                  .orElseThrow(() -> names.missing(name));
          graph.identify(entry.identity());
          return graph;
        });
  }

  /**
   * Waits until all of a graph is in memory. A graph that has lost a memory server is reloaded from
   * the data directory once that server's session has expired.
   */
  private void awaitWhole(String name) {
    long deadline = System.nanoTime() + 2 * timeouts.session().toNanos();
    for (String namespace = names.get(name).namespace();
        ;
        namespace = names.get(name).namespace()) {
      ServerId lost = link.silentServer(namespace).orElse(null);
      boolean onDisk = lost != null && PersistenceRequests.exists(link.zooKeeper());
      if (lost == null) {
        return;
      }
      if (!onDisk || System.nanoTime() - deadline > 0) {
        throw new CruetException(
            lost.label()
                + " does not answer, and has part of the graph "
                + Quoting.of(name)
                + (onDisk
                    ? "; that comes back from the data directory once there are servers with room"
                        + " for it"
                    : "; with no data directory, drop that and import it again"),
            null);
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
      if (link.isSettled()) {
        PersistenceRequests.await(link.zooKeeper(), namespace);
      }
    }
  }

  @Override
  public List<String> graphs() {
    return explaining("the list", names::all);
  }

  @Override
  public void drop(String name) {
    explaining(() -> names.remove(name));
  }

  @Override
  public String submit(Job job, Graph graph) {
    return explaining("the job", () -> Long.toString(jobs.submit(job, own(graph))));
  }

  @Override
  public Result run(Job job, Graph graph) {
    return explaining("the job", () -> jobs.run(job, own(graph)));
  }

  @Override
  public Result await(String id) {
    return explaining("the job", () -> jobs.await(id));
  }

  @Override
  public List<JobStatus> jobs() {
    return newestJobs(Integer.MAX_VALUE);
  }

  @Override
  public List<JobStatus> newestJobs(int count) {
    return explaining("the list", () -> jobs.newest(count));
  }

  @Override
  public boolean isWhole(String name) {
    return explaining(
        "the graph",
        () ->
            names
                .find(name)
                .map(entry -> link.absentServers(entry.namespace()).isEmpty())
                .orElse(true));
  }

  @Override
  public Optional<JobStatus> job(String id) {
    return explaining("the job", () -> jobs.status(id));
  }

  @Override
  public void cancel(String id) {
    explaining(() -> jobs.cancel(id));
  }

  @Override
  public void remove(String id) {
    explaining(() -> jobs.remove(id));
  }

  @Override
  public Membership membership() {
    return explaining(
        "the list",
        () ->
            new Membership(
                false,
                membersIn(ZooKeeperCatalog.SERVERS, id -> id.substring(id.indexOf('@') + 1)),
                membersIn(Envelope.WORKERS, name -> name),
                link.zooKeeper().children(Envelope.MASTERS).stream()
                    .sorted(Comparator.comparing(node -> node.substring(node.lastIndexOf('-'))))
                    .flatMap(node -> link.zooKeeper().read(Envelope.MASTERS + "/" + node).stream())
                    .map(node -> new String(node.data, UTF_8))
                    .toList()));
  }

  private List<Member> membersIn(String folder, UnaryOperator<String> label) {
    return link.zooKeeper().children(folder).stream()
        .flatMap(
            name ->
                NodeInfo.of(link.zooKeeper(), name)
                    .map(info -> new Member(label.apply(name), info))
                    .stream())
        .sorted(Comparator.comparing(Member::name))
        .toList();
  }

  @Override
  public boolean isConnected() {
    return link.zooKeeper().isConnected();
  }
}
