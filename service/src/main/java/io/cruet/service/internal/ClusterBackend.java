package io.cruet.service.internal;

import io.cruet.client.Cluster;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.ClusterBrowser;
import io.cruet.client.internal.MembershipSource;
import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The backend of a service that is connected to a cluster. It holds only caches, so any number of
 * services can run on the same cluster.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The sweep catches its own failures.
public final class ClusterBackend implements Backend {
  private static final int SWEEP_SECONDS = 2;

  /**
   * A reference-counted open graph, which its last user closes. The map of open graphs counts as
   * one user.
   */
  private record Open(Graph graph, Explorer explorer, AtomicInteger users) {
    void release() {
      if (users.decrementAndGet() == 0) {
        try (graph) {
          explorer.close();
        }
      }
    }
  }

  private final Cluster cluster;
  private final ClusterBrowser browser;
  private final CacheOptions cache;
  private final Map<String, Open> open = new ConcurrentHashMap<>();
  private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor();

  /** Takes ownership of a cluster session, and closes it when it is closed. */
  public ClusterBackend(Cluster cluster, CacheOptions cache) {
    this.cluster = cluster;
    this.browser = (ClusterBrowser) cluster;
    this.cache = cache;
    sweeper.scheduleWithFixedDelay(this::sweep, SWEEP_SECONDS, SWEEP_SECONDS, TimeUnit.SECONDS);
  }

  /** Closes graphs that have been dropped, so that the cluster can free their memory. */
  private void sweep() {
    try {
      open.keySet().forEach(this::closeIfStale);
    } catch (RuntimeException e) {
      // The cluster cannot be reached just now, and requests will say so.
    }
  }

  private void closeIfStale(String name) {
    Open found = acquire(name, false);
    if (found != null) {
      try {
        if (!browser.isSavedAs(found.graph(), name) && open.remove(name, found)) {
          found.release();
        }
      } finally {
        found.release();
      }
    }
  }

  private @Nullable Open acquire(String name, boolean create) {
    return open.compute(
        name,
        (key, known) -> {
          Open found = known == null && create ? openGraph(name) : known;
          if (found != null) {
            found.users().incrementAndGet();
          }
          return found;
        });
  }

  private @Nullable Open openGraph(String name) {
    Graph graph;
    try {
      graph = cluster.graph(name);
    } catch (BadInputException missing) {
      return null;
    }
    try {
      return new Open(graph, graph.explore(cache), new AtomicInteger(1));
    } catch (RuntimeException e) {
      graph.close();
      throw e;
    }
  }

  @Override
  public MembershipSource session() {
    return (MembershipSource) cluster;
  }

  @Override
  public List<String> graphs() {
    return cluster.graphs();
  }

  @Override
  public boolean isInMemory(String graph) {
    return open.containsKey(graph) || browser.isWhole(graph);
  }

  @Override
  public <T> Optional<T> use(String graph, GraphTask<T> graphTask) {
    closeIfStale(graph);
    Open found = acquire(graph, true);
    if (found == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(graphTask.of(found.graph(), found.explorer()));
    } finally {
      found.release();
    }
  }

  @Override
  public String submit(Job job, Graph graph, String graphName) {
    return cluster.submit(job, graph);
  }

  @Override
  public List<JobStatus> jobs(int most) {
    return browser.newestJobs(most);
  }

  @Override
  public Optional<JobStatus> job(String id) {
    return cluster.job(id);
  }

  @Override
  public <T> T read(String id, Function<Result, T> reader) {
    try (Result result = cluster.await(id)) {
      return reader.apply(result);
    }
  }

  @Override
  public void cancel(String id) {
    cluster.cancel(id);
  }

  @Override
  public void remove(String id) {
    cluster.remove(id);
  }

  @Override
  public void close() {
    sweeper.shutdownNow();
    cluster.close();
  }
}
