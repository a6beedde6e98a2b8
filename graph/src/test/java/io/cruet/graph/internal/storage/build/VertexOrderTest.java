package io.cruet.graph.internal.storage.build;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Namespace;
import io.cruet.store.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VertexOrderTest {
  private static final int SIDE = 300;
  private static final int VERTICES = SIDE * SIDE;

  /** Scatters the names, as the factor has no divisor in common with the number of vertices. */
  private static final IntUnaryOperator SCATTERED = name -> (int) (name * 34_381L % VERTICES);

  private record Edge(int source, int target) {}

  /** Returns the id of each name, where the names are the numbers below {@link #VERTICES}. */
  private static int[] ids(List<Edge> edges, int threads, boolean oneJob) {
    try (Store store = Store.local(1L << 30);
        ThreadPool pool = new ThreadPool(threads)) {
      Namespace namespace = store.namespace("g");
      long heapEdges = threads == 1 ? Long.MAX_VALUE : 0;
      try (GraphBuilder builder =
          new GraphBuilder(namespace, pool, 1 << 24, Progress.NONE, heapEdges)) {
        if (oneJob) {
          builder.deferSorting();
        }
        pool.forRanges(
            edges.size(),
            1000,
            (thread, from, to) -> {
              EdgeWriter writer = builder.writer(thread, true);
              for (Edge edge : edges.subList(from, to)) {
                writer.edge(writer.key(edge.source()), writer.key(edge.target()));
              }
            });
        builder.build(true, false);
      }
      try (StoredGraph graph = new StoredGraph(namespace, ClockCache.borrowing(0), 1);
          NameCursor names = graph.names().cursor()) {
        int[] ids = IntStream.range(0, VERTICES).map(name -> names.find("" + name)).toArray();
        assertThat(IntStream.range(0, VERTICES).filter(n -> !names.nameOf(ids[n]).equals("" + n)))
            .isEmpty();
        return ids;
      }
    }
  }

  /** A lattice whose edges lead only right and down. */
  private static List<Edge> lattice(IntUnaryOperator naming) {
    List<Edge> edges = new ArrayList<>();
    for (int vertex = 0; vertex < VERTICES; vertex++) {
      if (vertex % SIDE < SIDE - 1) {
        edges.add(new Edge(naming.applyAsInt(vertex), naming.applyAsInt(vertex + 1)));
      }
      if (vertex + SIDE < VERTICES) {
        edges.add(new Edge(naming.applyAsInt(vertex), naming.applyAsInt(vertex + SIDE)));
      }
    }
    return edges;
  }

  /** Every hundredth vertex is a hub, and each vertex has an edge to four that a rule picks. */
  private static List<Edge> hubs(IntUnaryOperator hubNear) {
    return IntStream.range(0, 4 * VERTICES)
        .mapToObj(i -> new Edge(i / 4, hubNear.applyAsInt(i / 4) % VERTICES / 100 * 100))
        .toList();
  }

  private static double shareOfShortEdges(List<Edge> edges, int[] ids) {
    return edges.stream().filter(e -> Math.abs(ids[e.source()] - ids[e.target()]) < 4096).count()
        / (double) edges.size();
  }

  private static int[] nameOrder() {
    return IntStream.range(0, VERTICES).toArray();
  }

  @Test
  void aKeptGraphWithScatteredNamesGetsLocality() {
    List<Edge> edges = lattice(SCATTERED);
    assertThat(shareOfShortEdges(edges, nameOrder())).isLessThan(0.2);
    assertThat(shareOfShortEdges(edges, ids(edges, 2, false))).isGreaterThan(0.9);
  }

  @Test
  void aGraphForOneJobIsNotClustered() {
    assertThat(ids(lattice(SCATTERED), 2, true)).isEqualTo(nameOrder());
  }

  @Test
  void aRegularGraphWithLocalityKeepsTheOrderOfItsNames() {
    assertThat(ids(lattice(name -> name), 2, false)).isEqualTo(nameOrder());
  }

  @Test
  void hubsComeFirstOnlyIfThatDestroysNoLocality() {
    Random random = new Random(1);
    List<Edge> local = hubs(vertex -> vertex + random.nextInt(1000));
    assertThat(shareOfShortEdges(local, ids(local, 2, false))).isGreaterThan(0.9);
    int[] ids = ids(hubs(vertex -> random.nextInt(VERTICES)), 2, false);
    assertThat(IntStream.range(0, VERTICES / 100).map(hub -> ids[100 * hub]))
        .allMatch(id -> id < VERTICES / 100);
  }

  @Test
  void clustersDependNeitherOnTheOrderOfEdgesNorOnThreads() {
    Random random = new Random(2);
    List<Edge> edges = lattice(SCATTERED);
    // These give some vertices loops, repeats, and more neighbours than a sample holds.
    for (int i = 0; i < 40_000; i++) {
      int vertex = random.nextInt(VERTICES / 50) * 50;
      edges.add(
          new Edge(
              SCATTERED.applyAsInt(vertex), SCATTERED.applyAsInt(vertex + random.nextInt(50))));
    }
    int[] ids = ids(edges, 1, false);
    assertThat(shareOfShortEdges(edges, ids)).isGreaterThan(0.8);
    Collections.shuffle(edges, random);
    assertThat(ids(edges, 3, false)).isEqualTo(ids);
  }

  @ParameterizedTest
  @CsvSource({"1, 1000, false", "1, 600000, true", "80, 1000, false", "80, 600000, true"})
  void aLargeSkewedGraphForOneJobIsGroupedOnlyIfItLacksLocality(
      int gap, int reach, boolean grouped) {
    int vertices = 600_000;
    Random random = new Random(3);
    try (Store store = Store.local(1L << 30);
        ThreadPool pool = new ThreadPool(2)) {
      Namespace namespace = store.namespace("g");
      try (GraphBuilder builder = new GraphBuilder(namespace, pool, 1 << 24, Progress.NONE)) {
        builder.deferSorting();
        EdgeWriter writer = builder.writer(0, true);
        for (long vertex = 0; vertex < vertices; vertex++) {
          long hub = (vertex + random.nextInt(reach)) % vertices / 100 * 100;
          writer.edge(writer.key(vertex * gap), writer.key(hub * gap));
        }
        builder.build(true, false);
      }
      assertThat(GraphHeader.read(namespace).grouped()).isEqualTo(grouped);
    }
  }
}
