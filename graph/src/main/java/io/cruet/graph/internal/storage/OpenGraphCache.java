package io.cruet.graph.internal.storage;

import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.Store;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * The graphs that a daemon keeps open from job to job, so that its cache stays warm. It is safe for
 * any number of threads.
 */
public final class OpenGraphCache {
  private final Store store;
  private final ClockCache cache;
  private final int threads;
  private final Map<String, StoredGraph> open = new ConcurrentHashMap<>();

  public OpenGraphCache(Store store, ClockCache cache, int threads) {
    this.store = store;
    this.cache = cache;
    this.threads = threads;
  }

  public StoredGraph get(String namespace) {
    return open.computeIfAbsent(
        namespace, name -> new StoredGraph(store.namespace(name), cache, threads));
  }

  /** Closes the graphs that {@code wanted} rejects. No job may be using them. */
  public void keepOnly(Predicate<String> wanted) {
    open.forEach(
        (namespace, graph) -> {
          if (!wanted.test(namespace) && open.remove(namespace, graph)) {
            graph.close();
          }
        });
  }
}
