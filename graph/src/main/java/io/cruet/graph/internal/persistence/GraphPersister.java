package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.Namespace;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.recipes.leader.LeaderLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a cluster's named graphs in sync with the data directory. Of the processes that have the
 * directory, the elected leader writes what is missing on disk, and restores what is missing from
 * the store. It deletes only graphs that were dropped, so a graph that cannot be restored keeps its
 * files.
 */
public final class GraphPersister implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GraphPersister.class);
  private static final int IDLE_MILLIS = 1000;

  /**
   * Restoring waits until the set of servers has been stable this long, so that graphs are spread
   * over all of them.
   */
  private static final Duration SETTLING = TimeoutScale.seconds(3);

  private interface Task {
    void run() throws IOException;
  }

  private final DataDirectory directory;
  private final BundleFiles bundles;
  private final ClusterLink link;
  private final ZooKeeperSession zooKeeper;
  private final GraphRegistry names;
  private final LeaderLatch latch;
  private final Semaphore wakeups = new Semaphore(0);
  private final Thread thread = new Thread(this::serve, "cruet-archivist");

  /**
   * For each graph identity, the namespace and property revision that were last written to disk.
   */
  private final Map<String, String> written = new HashMap<>();

  /**
   * The last failure for each subject. A subject is retried on request, or when the servers change.
   */
  private final Map<String, String> failures = new TreeMap<>();

  private final Set<String> whole = new HashSet<>();
  private List<String> servers = List.of();
  private long serversSince;
  private volatile boolean closed;

  public GraphPersister(ClusterSettings settings, Path folder) {
    this.directory = new DataDirectory(folder);
    this.link = new ClusterLink(settings);
    this.zooKeeper = link.zooKeeper();
    this.bundles = new BundleFiles(folder.resolve("jobs"), link);
    this.names = new GraphRegistry(link);
    this.latch = new LeaderLatch(zooKeeper.curator(), PersistenceRequests.KEEPERS);
    zooKeeper.ensure(
        PersistenceRequests.KEEPERS, PersistenceRequests.DROPPED, PersistenceRequests.REQUESTS);
    zooKeeper.watch(PersistenceRequests.REQUESTS, (path, exists) -> wakeups.release());
    zooKeeper.call(
        curator -> {
          latch.start();
          return latch;
        });
    thread.setDaemon(true);
    thread.start();
  }

  private void serve() {
    while (!closed) {
      try {
        wakeups.tryAcquire(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        wakeups.drainPermits();
        if (latch.await(IDLE_MILLIS, TimeUnit.MILLISECONDS)) {
          reconcile();
        } else {
          written.clear();
        }
      } catch (InterruptedException e) {
        return;
      } catch (RuntimeException e) {
        LOG.debug("the data directory will be looked at again", e);
      }
    }
  }

  private void reconcile() {
    List<String> requests =
        zooKeeper.children(PersistenceRequests.REQUESTS).stream()
            .map(request -> PersistenceRequests.REQUESTS + "/" + request)
            .filter(path -> zooKeeper.read(path).filter(node -> node.data.length == 0).isPresent())
            .toList();
    List<String> present = link.catalog().servers();
    if (!present.equals(servers)) {
      servers = present;
      serversSince = System.nanoTime();
      whole.clear();
      failures.clear();
    }
    requests.forEach(request -> failures.remove(subjectOf(request)));
    // A drop removes the name and adds its marker atomically, so the names must be read first.
    List<GraphRegistry.Entry> named = names.entries();
    Set<String> settled = deleteDropped();
    boolean mayRestore =
        System.nanoTime() - serversSince > SETTLING.toNanos() || !requests.isEmpty();
    named.stream()
        .filter(entry -> settled.add(entry.identity()))
        .forEach(entry -> attempt(entry.namespace(), () -> keep(entry, mayRestore)));
    if (mayRestore) {
      directory.folders().stream()
          .filter(
              graphFolder ->
                  !settled.contains(graphFolder.identity()) && directory.hasGraph(graphFolder))
          .forEach(
              graphFolder -> attempt(graphFolder.identity(), () -> restore(graphFolder, null)));
    }
    attempt(RegionBundles.WANTED, bundles::sweep);
    for (String request : requests) {
      String failure = answer(request);
      zooKeeper.attempt(
          curator ->
              curator
                  .setData()
                  .forPath(
                      request,
                      (failure.isEmpty() ? PersistenceRequests.DONE : failure).getBytes(UTF_8)));
    }
  }

  /**
   * Serves the request if it is for a bundle. Returns the request's error, or an empty string if
   * there is none.
   */
  private String answer(String request) {
    String subject = subjectOf(request);
    if (BundleFiles.isRequest(subject)) {
      // Once the requester has gone, the regions may change during the copy.
      attempt(
          subject,
          () ->
              bundles.serve(
                  subject,
                  () -> {
                    if (!zooKeeper.exists(request)) {
                      throw new IllegalStateException("a checkpoint is no longer wanted");
                    }
                  }));
      return Objects.requireNonNullElse(failures.remove(subject), "");
    }
    return subject.equals(PersistenceRequests.ALL)
        ? String.join("; ", failures.values())
        : failures.getOrDefault(subject, "");
  }

  private static String subjectOf(String request) {
    return request.substring(request.lastIndexOf('/') + 1, request.lastIndexOf('@'));
  }

  private void attempt(String subject, Task task) {
    try {
      if (!failures.containsKey(subject)) {
        task.run();
      }
    } catch (IOException | RuntimeException e) {
      String failure = e instanceof IOException ? e.toString() : String.valueOf(e.getMessage());
      // A ZooKeeper failure is not recorded, so the next round retries at once.
      if (closed || !zooKeeper.isConnected()) {
        throw new IllegalStateException(failure, e);
      }
      failures.put(subject, failure);
      LOG.warn("the data directory does not match what is in memory: {}", failure);
    }
  }

  /** Deletes the files of dropped graphs, and returns those graphs' identities. */
  private Set<String> deleteDropped() {
    Set<String> dropped = new HashSet<>(zooKeeper.children(PersistenceRequests.DROPPED));
    for (String identity : dropped) {
      String mark = PersistenceRequests.DROPPED + "/" + identity;
      attempt(
          zooKeeper.read(mark).map(node -> new String(node.data, UTF_8)).orElse(identity),
          () -> {
            for (DataDirectory.GraphFolder graphFolder : directory.folders()) {
              if (graphFolder.identity().equals(identity)) {
                directory.delete(graphFolder);
              }
            }
            written.remove(identity);
            zooKeeper.delete(mark);
          });
    }
    return dropped;
  }

  private void keep(GraphRegistry.Entry entry, boolean mayRestore) throws IOException {
    DataDirectory.GraphFolder graphFolder =
        new DataDirectory.GraphFolder(entry.name(), entry.identity());
    if (!whole.contains(entry.namespace()) && link.hasLost(entry.namespace())) {
      if (mayRestore) {
        restore(graphFolder, entry);
      }
      return;
    }
    // A server that has left ZooKeeper but still responds may die later, and the list of servers
    // would not change again.
    if (!whole.contains(entry.namespace()) && link.absentServers(entry.namespace()).isEmpty()) {
      whole.add(entry.namespace());
    }
    Namespace graph = link.store().namespace(entry.namespace());
    String state = stateOf(graph);
    if (!state.equals(written.get(entry.identity()))) {
      directory.write(
          graphFolder,
          graph,
          () -> {
            if (!latch.hasLeadership()) {
              throw new IllegalStateException("another process keeps it now");
            }
          });
      written.put(entry.identity(), state);
    }
  }

  private static String stateOf(Namespace graph) {
    return graph.name() + " " + PropertyTable.revisionOf(graph);
  }

  /**
   * Restores a graph from disk. If {@code lost} is given, the copy replaces that graph, which has
   * lost a memory server.
   */
  private void restore(DataDirectory.GraphFolder graphFolder, GraphRegistry.@Nullable Entry lost) {
    if (lost == null) {
      GraphRegistry.checkFree(graphFolder.name(), names.all());
    } else if (!directory.hasGraph(graphFolder)) {
      throw new IllegalStateException(
          "the graph "
              + graphFolder.name()
              + " lost a memory server before it was on disk; drop it, and import it again");
    }
    String holder = NamespaceHolds.unique("archivist");
    Namespace graph = link.store().namespace(link.holds().create("graph", holder));
    try (ThreadPool pool =
        new ThreadPool(Math.min(4, Runtime.getRuntime().availableProcessors()))) {
      directory.read(graphFolder, graph, pool);
      written.put(graphFolder.identity(), stateOf(graph));
      if (lost == null) {
        names.add(graphFolder.name(), graph.name(), graphFolder.identity());
      } else {
        names.move(lost, graph.name());
      }
      LOG.info("the graph {} has been read back from the data directory", graphFolder.name());
    } finally {
      link.holds().remove(graph.name(), holder);
    }
  }

  @Override
  public void close() {
    closed = true;
    link.close();
    thread.interrupt();
  }
}
