package io.cruet.client.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.client.Cruet;
import io.cruet.client.Job;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.InProcessCluster;
import io.cruet.client.support.PublicDatasets;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.Queries;
import io.cruet.graph.Search;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsUndirectedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.graph.EdgeReversedGraph;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryTest {
  private static final Search ANY = Search.defaults();

  private static double weigh(
      DirectedWeightedPseudograph<String, DefaultWeightedEdge> oracle, List<String> path) {
    return IntStream.range(1, path.size())
        .mapToDouble(
            i ->
                oracle.getAllEdges(path.get(i - 1), path.get(i)).stream()
                    .mapToDouble(oracle::getEdgeWeight)
                    .min()
                    .orElseThrow())
        .sum();
  }

  private static void assertPath(
      Optional<Queries.Route> found,
      double expected,
      String from,
      String to,
      DirectedWeightedPseudograph<String, DefaultWeightedEdge> oracle) {
    assertThat(found.map(Queries.Route::distance).orElse(Double.POSITIVE_INFINITY))
        .as("from %s to %s", from, to)
        .isEqualTo(expected);
    found.ifPresent(
        route -> {
          assertThat(route.vertices()).startsWith(from).endsWith(to).doesNotHaveDuplicates();
          assertThat(weigh(oracle, route.vertices())).isEqualTo(expected);
        });
  }

  @Property(tries = 40, seed = "7")
  void pathsAndTraversalsAgreeWithJgrapht(@ForAll long seed) {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample =
        RandomGraph.of(random, 1 + random.nextInt(300), random.nextBoolean() ? "" : "v");
    var oracle = sample.oracle();
    List<String> names = sample.names();
    EngineFixture.withRandom(
        random,
        1,
        Job.Delivery.AUTO,
        fixture -> {
          Queries queries =
              sample
                  .loadInto(fixture)
                  .explore(CacheOptions.defaults().withBlockBytes(64).withCapacity(4096))
                  .queries();
          // The first round has no in-edges, and the way IN builds them for the others.
          for (Search.Direction way : Search.Direction.values()) {
            String from = sample.edges().get(random.nextInt(sample.edges().size())).source();
            var hops =
                new BFSShortestPath<>(
                        way == Search.Direction.OUT
                            ? oracle
                            : way == Search.Direction.IN
                                ? new EdgeReversedGraph<>(oracle)
                                : new AsUndirectedGraph<>(oracle))
                    .getPaths(from);
            Map<String, Integer> depths =
                names.stream()
                    .filter(name -> hops.getPath(name) != null)
                    .collect(
                        Collectors.toMap(name -> name, name -> hops.getPath(name).getLength()));
            Search search = ANY.withDirection(way);
            assertThat(
                    queries.breadthFirst(from, search).vertices().stream()
                        .collect(Collectors.toMap(Queries.Visit::vertex, Queries.Visit::depth)))
                .isEqualTo(depths);
            assertThat(queries.depthFirst(from, search).vertices())
                .map(Queries.Visit::vertex)
                .containsExactlyInAnyOrderElementsOf(depths.keySet());
            assertThat(queries.neighbors(from, 2, search).vertices())
                .map(Queries.Visit::vertex)
                .containsExactlyInAnyOrderElementsOf(
                    depths.keySet().stream()
                        .filter(name -> depths.get(name) == 1 || depths.get(name) == 2)
                        .toList());
            assertThat(queries.breadthFirst(from, search.withLimit(5)).truncated())
                .isEqualTo(depths.size() > 5);
            var distances = new DijkstraShortestPath<>(oracle).getPaths(from);
            for (int i = 0; i < 20; i++) {
              String to = names.get(random.nextInt(names.size()));
              double distance = distances.getWeight(to);
              assertPath(queries.path(from, to, ANY), distance, from, to, oracle);
              assertThat(queries.path(from, to, ANY.withMaxDistance(6)).isPresent())
                  .isEqualTo(distance <= 6);
            }
          }
        });
  }

  @Test
  @Tag("slow")
  void pathsOnRealRoadsAgreeWithJgraphtEmbeddedAndOverTcp(@TempDir Path folder) throws Exception {
    Path roads = PublicDatasets.get("graphs/VT.gr");
    var oracle =
        new DirectedWeightedPseudograph<String, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    Files.readAllLines(roads).stream()
        .filter(line -> line.startsWith("a "))
        .map(line -> line.split(" +"))
        .forEach(
            arc ->
                org.jgrapht.Graphs.addEdgeWithVertices(
                    oracle, arc[1].intern(), arc[2].intern(), Double.parseDouble(arc[3])));
    List<String> names = List.copyOf(oracle.vertexSet());
    try (InProcessCluster live = new InProcessCluster(folder);
        Cruet embedded = Cruet.embedded()) {
      List<Queries> ours =
          Stream.of(embedded, live.connect())
              .map(session -> session.load(roads).explore().queries())
              .toList();
      // Each of the oracle's searches serves twenty targets.
      new Random(1)
          .longs(50)
          .parallel()
          .forEach(
              seed -> {
                Random random = new Random(seed);
                String from = names.get(random.nextInt(names.size()));
                var distances = new DijkstraShortestPath<>(oracle).getPaths(from);
                random
                    .ints(20, 0, names.size())
                    .mapToObj(names::get)
                    .forEach(
                        to ->
                            ours.forEach(
                                queries ->
                                    assertPath(
                                        queries.path(from, to, ANY),
                                        distances.getWeight(to),
                                        from,
                                        to,
                                        oracle)));
              });
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1 2 9 / 1 2 2 / 1 2 7, 2, 2, 1 2",
    "1 2 2 / 1 2 7 / 1 2 9, 2, 2, 1 2",
    "1 3 10 / 1 2 1 / 2 3 2, 3, 3, 1 2 3",
    "1 2 2.5e-1 / 2 3 1E1, 3, 10.25, 1 2 3",
    "1 2, 1, 0, 1"
  })
  void pathsOnWhichOthersHaveGoneWrongAreRight(
      String edges, String to, double distance, String path) {
    try (Cruet cruet = Cruet.embedded(1)) {
      assertThat(InProcessCluster.load(cruet, edges).explore().queries().path("1", to, ANY))
          .contains(new Queries.Route(distance, List.of(path.split(" "))));
    }
  }

  @Test
  void aNegativeEdgeAndAMissingVertexAreNamed() {
    try (Cruet cruet = Cruet.embedded(1)) {
      Queries queries = InProcessCluster.load(cruet, "1 2 4 / 1 3 6 / 3 2 -5").explore().queries();
      assertThatThrownBy(() -> queries.path("1", "2", ANY))
          .hasMessageContaining("the edge from '3' to '2' weighs -5");
      assertThatThrownBy(() -> queries.vertex("9")).hasMessage("the graph has no vertex '9'");
    }
  }

  @Test
  void depthFirstGoesDeepAndKeepsToItsDepth() {
    try (Cruet cruet = Cruet.embedded(1)) {
      Queries queries = InProcessCluster.load(cruet, "a b / a d / b c / c d").explore().queries();
      assertThat(queries.depthFirst("a", ANY).vertices())
          .map(visit -> visit.vertex() + visit.depth() + visit.parent())
          .containsExactly("a0null", "b1a", "c2b", "d3c");
      assertThat(queries.depthFirst("a", ANY.withMaxDepth(1)).vertices())
          .map(Queries.Visit::vertex)
          .containsExactly("a", "b", "d");
    }
  }

  @Test
  void aSmallQueryReadsAFewBlocksAndALongOneStopsAtItsDeadline() {
    try (Cruet cruet = Cruet.embedded(1)) {
      Explorer explorer =
          InProcessCluster.load(
                  cruet,
                  IntStream.range(0, 200_000)
                      .mapToObj(i -> i + " " + (i + 1))
                      .collect(Collectors.joining("\n")))
              .explore(CacheOptions.defaults().withBlockBytes(256));
      assertThat(explorer.queries().path("5000", "5010", ANY).orElseThrow().distance())
          .isEqualTo(10);
      assertThat(explorer.cacheCounts().misses()).as("of 15,000 blocks").isBetween(3L, 40L);
      assertThat(explorer.queries().depthFirst("0", ANY).vertices()).hasSize(200_001);
      assertThatThrownBy(
              () -> explorer.queries().path("0", "200000", ANY.withTimeout(Duration.ofNanos(1))))
          .isInstanceOf(CancellationException.class)
          .hasMessageContaining("time limit");
    }
  }
}
