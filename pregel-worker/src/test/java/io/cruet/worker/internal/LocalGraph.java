package io.cruet.worker.internal;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import io.cruet.graph.internal.storage.build.GraphBuilder;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import io.cruet.store.internal.local.InProcessTransport;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A directed, weighted graph in a store of its own. Its vertices are named from 0 up. */
public final class LocalGraph implements AutoCloseable {
  public record Edge(int source, int target, int weight) {}

  /** How the graph is stored and read. */
  public enum Storage {
    /** Sorted into adjacency arrays. */
    KEPT,
    /** Sorted, and read through blocks of 16 edges. */
    TINY_BLOCKS,
    /** Left as an edge array. */
    ONE_JOB
  }

  private final Store store = new InProcessTransport(2, 1 << 30, 1 << 16).connect("test");
  private final StoredGraph stored;
  private final List<Edge> edges;
  private int jobs;

  public LocalGraph(int vertices, List<Edge> namedEdges, Storage storage) {
    this.stored = build(store.namespace("graph"), vertices, namedEdges, storage);
    int[] ids = new int[vertices];
    try (NameCursor names = stored.names().cursor()) {
      IntStream.range(0, vertices).forEach(id -> ids[names.rankOf(id)] = id);
    }
    this.edges =
        namedEdges.stream()
            .map(edge -> new Edge(ids[edge.source()], ids[edge.target()], edge.weight()))
            .toList();
  }

  /** Returns a graph of seeded edges, among which are loops and repeats. */
  public static LocalGraph random(int vertices, int edges, Storage storage) {
    Random random = new Random(31L * vertices + edges);
    return new LocalGraph(
        vertices,
        IntStream.range(0, edges)
            .mapToObj(
                i ->
                    new Edge(
                        random.nextInt(vertices), random.nextInt(vertices), 1 + random.nextInt(9)))
            .toList(),
        storage);
  }

  private static StoredGraph build(
      Namespace namespace, int vertices, List<Edge> edges, Storage storage) {
    try (ThreadPool pool = new ThreadPool(1);
        GraphBuilder builder = new GraphBuilder(namespace, pool, 1 << 20, Progress.NONE)) {
      if (storage == Storage.ONE_JOB) {
        builder.deferSorting();
      }
      EdgeWriter writer = builder.writer(0, true);
      IntStream.range(0, vertices).forEach(name -> writer.vertex(writer.key(name)));
      for (Edge edge : edges) {
        writer.edge(writer.key(edge.source()), writer.key(edge.target()), edge.weight());
      }
      builder.build(true, false);
      ClockCache cache =
          storage == Storage.TINY_BLOCKS
              ? ClockCache.copying(1 << 14, 64)
              : ClockCache.borrowing(0);
      StoredGraph graph = new StoredGraph(namespace, cache, 1);
      if (storage == Storage.ONE_JOB) {
        graph.layouts().startFrom(builder.takeUnsorted().orElseThrow());
        graph.useForOneJob();
      }
      return graph;
    }
  }

  public StoredGraph stored() {
    return stored;
  }

  public int vertices() {
    return stored.vertexCount();
  }

  /** Returns the edges, with ids in place of names. */
  public List<Edge> edges() {
    return edges;
  }

  Namespace newJobNamespace() {
    return store.namespace("job" + jobs++);
  }

  @Override
  public void close() {
    stored.close();
    store.close();
  }
}
