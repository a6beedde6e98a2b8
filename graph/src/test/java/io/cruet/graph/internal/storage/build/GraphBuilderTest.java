package io.cruet.graph.internal.storage.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.ParsedGraph;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Namespace;
import io.cruet.store.internal.local.InProcessTransport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphBuilderTest {
  private record Edge(String source, String target, double weight) {
    @Override
    public String toString() {
      return source + ">" + target + ":" + CellFormatter.show(weight);
    }
  }

  private static final double[][] WEIGHTS = {
    {0, 1, 255}, {-1, 300}, {1 << 20, 3}, {0.5, -0.0, 2}, {0.1, 7}, {0.5, (1 << 24) + 1}
  };

  private static StoredGraph build(
      List<Edge> edges, int threads, boolean directed, boolean simplify) {
    return build(edges, threads, directed, simplify, Long.MAX_VALUE);
  }

  private static StoredGraph build(
      List<Edge> edges, int threads, boolean directed, boolean simplify, long heapEdges) {
    Namespace namespace =
        new InProcessTransport(2, 1 << 30, 1 << 12).connect("test").namespace("g");
    try (ThreadPool pool = new ThreadPool(threads);
        GraphBuilder builder = new GraphBuilder(namespace, pool, 0, Progress.NONE, heapEdges)) {
      pool.forEach(
          edges.size(),
          (thread, i) -> {
            EdgeWriter writer = builder.writer(thread, true);
            writer.edge(
                writer.key(edges.get(i).source()),
                writer.key(edges.get(i).target()),
                edges.get(i).weight());
          });
      builder.build(directed, simplify);
    }
    return new StoredGraph(namespace, ClockCache.copying(1 << 14, 64), threads);
  }

  private static List<Edge> randomEdges(Random random, int count) {
    List<IntFunction<String>> namings =
        List.of(
            i -> "" + i,
            i -> "" + (i - 9) * 1_000_003L,
            i -> "a-long-shared-prefix/" + i + "é",
            i -> i % 5 == 0 ? "0" + i : "" + i);
    IntFunction<String> naming = namings.get(random.nextInt(namings.size()));
    double[] weights = WEIGHTS[random.nextInt(WEIGHTS.length)];
    int vertices = 1 + random.nextInt(count);
    double skew = random.nextBoolean() ? 1 : 4;
    Supplier<String> name =
        () -> naming.apply((int) (vertices * Math.pow(random.nextDouble(), skew)));
    return Stream.generate(
            () -> new Edge(name.get(), name.get(), weights[random.nextInt(weights.length)]))
        .limit(count)
        .toList();
  }

  @Property(seed = "2")
  void theStoredGraphHasExactlyTheEdgesGiven(
      @ForAll long seed, @ForAll boolean directed, @ForAll boolean simplify) {
    Random random = new Random(seed);
    List<Edge> edges =
        randomEdges(random, random.nextInt(20) == 0 ? 150_000 : 1 + random.nextInt(400));
    List<Edge> arcs = new ArrayList<>(edges);
    if (!directed) {
      edges.stream()
          .filter(e -> !e.source().equals(e.target()))
          .forEach(e -> arcs.add(new Edge(e.target(), e.source(), e.weight())));
    }
    if (simplify) {
      Set<String> seen = new HashSet<>();
      arcs.sort(Comparator.comparingDouble(Edge::weight));
      arcs.removeIf(e -> e.source().equals(e.target()) || !seen.add(e.source() + ">" + e.target()));
    }
    long heapEdges = random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(edges.size());
    StoredGraph graph = build(edges, 1 + random.nextInt(3), directed, simplify, heapEdges);
    List<String> expected = arcs.stream().map(Edge::toString).sorted().toList();
    assertThat(ParsedGraph.edges(graph, Direction.OUT)).isEqualTo(expected);
    assertThat(ParsedGraph.edges(graph, Direction.IN)).isEqualTo(expected);
    assertThat(graph.header().arcs()).isEqualTo(arcs.size());
    assertThat(graph.header().minWeight())
        .isCloseTo(arcs.stream().mapToDouble(Edge::weight).min().orElse(1), within(0.0));
  }

  @Property(seed = "3")
  void namesAreSortedAndIdsDoNotDependOnTheOrderOfEdges(@ForAll long seed) {
    Random random = new Random(seed);
    List<Edge> edges = new ArrayList<>(randomEdges(random, 300));
    StoredGraph graph = build(edges, 1, true, false);
    Collections.shuffle(edges, random);
    NameCursor shuffled = build(edges, 3, true, false).names().cursor();
    Comparator<String> order =
        graph.header().numericNames()
            ? Comparator.comparing(Long::valueOf)
            : Comparator.naturalOrder();
    List<String> expected =
        edges.stream()
            .flatMap(e -> Stream.of(e.source(), e.target()))
            .distinct()
            .sorted(order)
            .toList();
    NameCursor names = graph.names().cursor();
    assertThat(IntStream.range(0, graph.vertexCount()).mapToObj(names::nameAt)).isEqualTo(expected);
    for (String name : expected) {
      assertThat(names.nameOf(names.find(name))).isEqualTo(name);
      assertThat(shuffled.find(name)).isEqualTo(names.find(name));
    }
    assertThat(names.find("absent")).isEqualTo(-1);
  }

  @Test
  void textIsOrderedByCodePointAndNumbersByValue() {
    assertThat(ParsedGraph.of("10 9\n😀 ～").names()).containsExactly("10", "9", "～", "😀");
    assertThat(ParsedGraph.of("10 9\n-9223372036854775808 9223372036854775807").names())
        .containsExactly("-9223372036854775808", "9", "10", "9223372036854775807");
    assertThat(ParsedGraph.of("7 007\n9223372036854775808 -0").names())
        .containsExactly("-0", "007", "7", "9223372036854775808");
  }

  @Test
  void hubsComeFirstOnlyWhereDegreesAreSkewed() {
    List<Edge> star = IntStream.range(0, 50).mapToObj(i -> new Edge("" + i, "99", 1)).toList();
    List<Edge> path =
        IntStream.range(0, 99).mapToObj(i -> new Edge("" + i, "" + (i + 1), 1)).toList();
    assertThat(build(star, 1, true, false).names().cursor().find("99")).isZero();
    assertThat(build(path, 1, true, false).names().cursor().find("99")).isEqualTo(99);
  }

  @ParameterizedTest
  @CsvSource({"255, 1", "256, 2", "-1, 2", "40000, 4", "0.25, 4", "0.1, 8", "4294967297, 8"})
  void weightsTakeTheNarrowestTypeThatHoldsThem(String weight, int bytes) {
    ParsedGraph graph = ParsedGraph.of("1 2 1\n2 3 " + weight);
    assertThat(graph.header().weightType().element().bytes()).isEqualTo(bytes);
    assertThat(graph.edges()).containsExactly("1>2:1", "2>3:" + weight);
  }

  @Test
  void inEdgesAreBuiltOnlyWhenAskedFor() {
    StoredGraph graph = build(List.of(new Edge("a", "b", 1)), 1, true, false);
    long before = graph.bytes();
    assertThat(graph.edgesIn(Direction.IN, 1, 2)).isEqualTo(1);
    assertThat(graph.bytes()).isEqualTo(before);
    assertThat(graph.edges(Direction.IN)).isSameAs(graph.edges(Direction.IN));
    assertThat(graph.bytes()).isEqualTo(before + 5);
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 100000", "true, 3200000"})
  void aGraphOfMillionsOfEdgesHasThemInOrder(boolean directed, long heapEdges) {
    Namespace namespace =
        new InProcessTransport(2, 1 << 30, 1 << 16).connect("test").namespace("g");
    Random random = new Random(5);
    long expected = 0;
    try (ThreadPool pool = new ThreadPool(3);
        GraphBuilder builder =
            new GraphBuilder(namespace, pool, 1 << 24, Progress.NONE, heapEdges)) {
      EdgeWriter writer = builder.writer(0, true);
      for (int i = 0; i < 3_200_000; i++) {
        int source = i % 100_000;
        int target = random.nextInt(100_000);
        int weight = random.nextInt(200);
        writer.edge(writer.key(source), writer.key(target), weight);
        expected +=
            hash(source, target, weight)
                + (directed || source == target ? 0 : hash(target, source, weight));
      }
      builder.build(directed, false);
    }
    long found = 0;
    boolean ordered = true;
    StoredGraph graph = new StoredGraph(namespace, ClockCache.borrowing(0), 1);
    NameCursor names = graph.names().cursor();
    EdgeCursor edges = graph.edges(Direction.OUT).cursor(true);
    for (int vertex = 0; vertex < 100_000; vertex++) {
      int previous = 0;
      for (edges.moveTo(vertex); edges.nextRun(); ) {
        for (int i = edges.from(); i < edges.to(); i++) {
          ordered &= previous <= edges.neighbors()[i];
          previous = edges.neighbors()[i];
          found += hash(names.rankOf(vertex), names.rankOf(previous), (int) edges.weight(i));
        }
      }
    }
    assertThat(found).isEqualTo(expected);
    assertThat(ordered).isTrue();
    assertThat(namespace.regions())
        .noneMatch(
            name -> name.startsWith("band") || name.startsWith("spool") || name.endsWith("owners"));
  }

  private static long hash(int source, int target, int weight) {
    return new SplittableRandom((long) source << 40 | (long) target << 8 | weight).nextLong();
  }
}
