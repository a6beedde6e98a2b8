package io.cruet.client.internal.session;

import io.cruet.client.Cruet;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.internal.ExceptionTranslator;
import io.cruet.client.internal.MembershipSource;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.read.GraphReader;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.query.StoredExplorer;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.store.StoreException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The behaviour that embedded and cluster sessions share: loading graphs into the store, writing
 * files, and freeing whatever is still open at the end.
 */
public abstract class AbstractSession implements Cruet, MembershipSource {
  final Store store;
  final ClockCache cache;

  /** Guarded by this. */
  ThreadPool pool;

  volatile Progress progress = Progress.NONE;

  private final Set<Runnable> held = new LinkedHashSet<>();
  private final Map<Object, Explorer> explorers = new ConcurrentHashMap<>();
  final int threads;
  private volatile boolean closed;

  /** Takes ownership of the store, and closes it when the session is closed. */
  AbstractSession(Store store, ClockCache cache, ThreadPool pool) {
    this.store = store;
    this.cache = cache;
    this.pool = pool;
    this.threads = pool.size();
  }

  @Override
  public final void setProgress(Progress progress) {
    this.progress = progress;
  }

  @Override
  public final Graph load(Path file, ReadOptions options) {
    return load(GraphInput.of(file), options);
  }

  @Override
  public final Graph load(InputStream stream, String name, ReadOptions options) {
    return load(GraphInput.of(stream, name), options);
  }

  abstract Graph load(GraphInput input, ReadOptions options);

  final synchronized ReadDiagnostics read(
      GraphInput input, ReadOptions options, Namespace namespace) {
    return new GraphReader(pool, progress).load(input, options, namespace);
  }

  final synchronized StoredGraph open(Namespace namespace) {
    return new StoredGraph(namespace, cache, pool.size());
  }

  /**
   * Opens an explorer. This does not take the session's lock, so it does not wait for a running
   * job.
   */
  final Explorer explore(Namespace graph, CacheOptions options, Runnable onClose) {
    checkOpen();
    Object key = new Object();
    Explorer explorer =
        ExceptionTranslator.explaining(
            "the cache",
            () ->
                new StoredExplorer(
                    graph,
                    options,
                    threads,
                    () -> persist(graph),
                    () -> {
                      explorers.remove(key);
                      onClose.run();
                    }));
    explorers.put(key, explorer);
    return explorer;
  }

  /** Waits until a graph's changes are on disk, if it is kept there. */
  void persist(Namespace graph) {}

  final LoadedGraph own(Graph graph) {
    checkOpen();
    if (graph instanceof LoadedGraph loaded && loaded.belongsTo(this)) {
      return loaded;
    }
    throw new IllegalArgumentException("the graph was loaded by another session");
  }

  final void checkOpen() {
    if (closed) {
      throw new IllegalStateException("this session is closed");
    }
  }

  /**
   * Runs a task on the session's thread pool. It holds the session's lock, so it waits for any load
   * or job.
   */
  final synchronized <E extends Exception> void withPool(PoolTask<E> work) throws E {
    try {
      work.run(pool, progress);
    } catch (StoreException e) {
      throw new CruetException(String.valueOf(e.getMessage()), e);
    }
  }

  interface PoolTask<E extends Exception> {
    void run(ThreadPool pool, Progress progress) throws E;
  }

  /**
   * Registers the action that frees a graph or a result, to be run if the session is closed first.
   */
  final synchronized void hold(Runnable release) {
    held.add(release);
  }

  /** Runs a registered release action, unless it has already run. */
  final synchronized void release(Runnable release) {
    if (held.remove(release)) {
      release.run();
    }
  }

  @Override
  public final synchronized void close() {
    closed = true;
    try (store) {
      explorers.values().forEach(Explorer::close);
      pool.close();
      List.copyOf(held).forEach(this::release);
    } catch (StoreException e) {
      // An unreachable cluster frees everything when the ZooKeeper session expires.
    }
  }
}
