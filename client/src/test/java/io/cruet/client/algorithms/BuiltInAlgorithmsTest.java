package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cruet.apps.AlternatingLeastSquares;
import io.cruet.apps.Betweenness;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.CoreNumbers;
import io.cruet.apps.FloodEcho;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.LocalClustering;
import io.cruet.apps.MatrixVectorProduct;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.apps.Triangles;
import io.cruet.apps.TunkRank;
import io.cruet.apps.WidestPaths;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.scoring.Coreness;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.shortestpath.BellmanFordShortestPath;
import org.jgrapht.alg.shortestpath.NegativeCycleDetectedException;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/**
 * The rest of the catalogue against JGraphT and {@link ReferenceAlgorithms}, on graphs with loops,
 * repeats and lone vertices.
 */
class BuiltInAlgorithmsTest {
  private interface Check {
    void run(RandomGraph sample, Function<Job, Result> engine, Random random);
  }

  private static void onRandomGraph(long seed, UnaryOperator<RandomGraph> change, Check check) {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample =
        change.apply(
            RandomGraph.of(random, 1 + random.nextInt(80), random.nextBoolean() ? "" : "v"));
    EngineFixture.withRandom(
        random,
        1 + random.nextInt(4),
        Job.Delivery.values()[random.nextInt(3)],
        fixture -> {
          Graph graph = sample.loadInto(fixture);
          check.run(sample, job -> fixture.run(job, graph), random);
        });
  }

  private static String any(RandomGraph sample, Random random) {
    return sample.edges().get(random.nextInt(sample.edges().size())).source();
  }

  private static void assertClose(Result result, double[] expected) {
    assertThat(
            EngineFixture.values(result).values().stream()
                .mapToDouble(value -> ((Number) value).doubleValue())
                .toArray())
        .containsExactly(expected, within(1e-8));
  }

  @Property(seed = "9", tries = 60)
  void scoresAgreeWithTheTextbook(@ForAll long seed) {
    onRandomGraph(
        seed,
        same -> same,
        (sample, engine, random) -> {
          ReferenceAlgorithms book = new ReferenceAlgorithms(sample);
          String a = any(sample, random);
          String b = any(sample, random);
          Set<String> both = Set.copyOf(List.of(a, b));
          assertClose(
              engine.apply(
                  Job.of(PageRank.class)
                      .withSource(a, b)
                      .withParameter("weighted", true)
                      .withIterations(6)),
              book.weightedPersonalRanks(both, 6));
          assertClose(engine.apply(Job.of(TunkRank.class)), book.influence());
          double[] x = book.names.stream().mapToDouble(name -> name.equals(a) ? -1.5 : 0).toArray();
          assertClose(
              engine.apply(
                  Job.of(MatrixVectorProduct.class)
                      .withParameter("x", a + "=-1.5")
                      .withIterations(2)),
              book.times(book.times(x, false), false));
          Arrays.fill(x, 1);
          assertClose(
              engine.apply(Job.of(MatrixVectorProduct.class).withParameter("transpose", true)),
              book.times(x, true));
          assertClose(engine.apply(Job.of(WidestPaths.class).withSource(a)), book.widths(a));
          assertClose(engine.apply(Job.of(Triangles.class)), book.triangles());
          assertClose(engine.apply(Job.of(LocalClustering.class)), book.clustering());
          assertClose(engine.apply(Job.of(Betweenness.class)), book.betweenness(name -> true));
          assertClose(
              engine.apply(Job.of(Betweenness.class).withSource(a, b)),
              book.betweenness(both::contains));
          assertThat(
                  EngineFixture.values(
                          engine.apply(Job.of(LabelPropagation.class).withIterations(4)))
                      .values())
              .containsExactlyElementsOf(book.communities(4));
        });
  }

  @Property(seed = "10", tries = 60)
  void strongComponentsAndCoresAgreeWithJgrapht(@ForAll long seed) {
    onRandomGraph(
        seed,
        same -> same,
        (sample, engine, random) -> {
          Map<String, Object> labels = new HashMap<>();
          new KosarajuStrongConnectivityInspector<>(sample.oracle())
              .stronglyConnectedSets()
              .forEach(
                  set ->
                      set.forEach(
                          name -> labels.put(name, Collections.min(set, sample.nameOrder()))));
          assertThat(EngineFixture.values(engine.apply(Job.of(StrongComponents.class))))
              .isEqualTo(labels);
          var simple = new SimpleGraph<String, DefaultEdge>(DefaultEdge.class);
          Graphs.addAllVertices(simple, sample.names());
          sample.edges().stream()
              .filter(edge -> !edge.source().equals(edge.target()))
              .forEach(edge -> simple.addEdge(edge.source(), edge.target()));
          Map<String, Integer> cores = new Coreness<>(simple).getScores();
          assertThat(engine.apply(Job.of(CoreNumbers.class)))
              .isNotEmpty()
              .allMatch(row -> row.longValue() == cores.get(row.name()));
        });
  }

  @Property(seed = "11")
  void pathsFromSeveralSourcesAgreeWithJgraphtEvenWithNegativeWeights(
      @ForAll long seed, @ForAll @IntRange(max = 4) int drop) {
    UnaryOperator<RandomGraph> lowered =
        graph ->
            new RandomGraph(
                graph.edges().stream()
                    .map(
                        edge ->
                            new RandomGraph.Edge(
                                edge.source(),
                                edge.target(),
                                edge.weight()
                                    - (edge.source().equals(edge.target()) ? 0 : drop / 2)))
                    .toList(),
                graph.directed(),
                graph.lone());
    onRandomGraph(
        seed,
        lowered,
        (sample, engine, random) -> {
          List<String> sources =
              List.of(any(sample, random), sample.lone().get(0), any(sample, random)).stream()
                  .distinct()
                  .toList();
          Job job =
              Job.of(ShortestPaths.class)
                  .withParameter("source", String.join(",", sources))
                  .withParameter("predecessors", random.nextBoolean());
          try {
            var paths =
                sources.stream()
                    .collect(
                        Collectors.toMap(
                            source -> source,
                            new BellmanFordShortestPath<>(sample.oracle())::getPaths));
            Result result = engine.apply(job);
            assertThat(result)
                .isNotEmpty()
                .allMatch(
                    row ->
                        row.doubleValue()
                            == paths.values().stream()
                                .mapToDouble(from -> from.getWeight(row.name()))
                                .min()
                                .orElseThrow());
            paths.forEach(
                (source, from) ->
                    assertThat(result)
                        .isNotEmpty()
                        .allMatch(
                            row ->
                                row.value("distance from " + source)
                                    .equals(from.getWeight(row.name()))));
            if (result.columns().size() > sources.size() + 1) {
              sources.forEach(source -> assertTree(sample, result, source));
            }
          } catch (NegativeCycleDetectedException e) {
            assertThatThrownBy(() -> engine.apply(job)).hasMessageContaining("negative cycle");
          }
        });
  }

  /** Checks that predecessors lead back to the source, over edges that add up. */
  private static void assertTree(RandomGraph sample, Result result, String source) {
    Set<RandomGraph.Edge> arcs = Set.copyOf(sample.arcs());
    Function<String, Double> distance =
        name -> (Double) result.row(name).value("distance from " + source);
    Function<String, String> before =
        name -> (String) result.row(name).value("predecessor from " + source);
    for (String name : sample.names()) {
      List<String> path =
          Stream.iterate(name, Objects::nonNull, before::apply).limit(1000).toList();
      assertThat(path)
          .doesNotHaveDuplicates()
          .endsWith(distance.apply(name).isInfinite() ? name : source);
      if (path.size() > 1) {
        assertThat(arcs)
            .contains(
                new RandomGraph.Edge(
                    path.get(1), name, distance.apply(name) - distance.apply(path.get(1))));
      }
    }
  }

  @Property(seed = "12", tries = 40)
  void searchTreesTakeTheSmallestParentAndCountTheirSubtrees(@ForAll long seed) {
    onRandomGraph(
        seed,
        same -> same,
        (sample, engine, random) -> {
          String source = any(sample, random);
          var hops = new BFSShortestPath<>(sample.oracle()).getPaths(source);
          Map<String, String> parents = new HashMap<>();
          sample.arcs().stream()
              .filter(
                  edge ->
                      Double.isFinite(hops.getWeight(edge.source()))
                          && hops.getWeight(edge.source()) + 1 == hops.getWeight(edge.target()))
              .forEach(
                  edge ->
                      parents.merge(
                          edge.target(), edge.source(), BinaryOperator.minBy(sample.nameOrder())));
          Map<String, Long> sizes =
              Stream.concat(Stream.of(source), parents.keySet().stream())
                  .flatMap(name -> Stream.iterate(name, Objects::nonNull, parents::get))
                  .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
          assertThat(
                  engine.apply(
                      Job.of(BreadthFirstSearch.class)
                          .withSource(source)
                          .withParameter("predecessors", true)))
              .isNotEmpty()
              .allMatch(row -> Objects.equals(row.value("predecessor"), parents.get(row.name())));
          assertThat(engine.apply(Job.of(FloodEcho.class).withSource(source)))
              .isNotEmpty()
              .allMatch(
                  row ->
                      Objects.equals(row.value("parent"), parents.get(row.name()))
                          && row.longValue() == sizes.getOrDefault(row.name(), 0L)
                          && row.value("depth").equals(hops.getWeight(row.name())));
        });
  }

  /**
   * At a fixed point of the method, the gradient of the penalised error is zero at every vertex
   * that was solved last.
   */
  @Property(seed = "13", tries = 20)
  void factorsSolveTheirLeastSquaresProblem(@ForAll long seed) {
    UnaryOperator<RandomGraph> twoSided =
        graph ->
            new RandomGraph(
                graph.edges().stream()
                    .map(
                        edge ->
                            new RandomGraph.Edge(
                                "vu" + edge.source(), "vi" + edge.target(), edge.weight()))
                    .toList(),
                true,
                List.of("vz"));
    onRandomGraph(
        seed,
        twoSided,
        (sample, engine, random) -> {
          Result result =
              engine.apply(
                  Job.of(AlternatingLeastSquares.class)
                      .withParameter("factors", 2)
                      .withIterations(3));
          Function<String, double[]> vector =
              name ->
                  result.columns().stream()
                      .mapToDouble(column -> (Double) result.row(name).value(column))
                      .toArray();
          Map<String, double[]> gradients = new HashMap<>();
          double squares = 0;
          for (RandomGraph.Edge edge : sample.edges()) {
            double[] user = vector.apply(edge.source());
            double[] item = vector.apply(edge.target());
            double error =
                user[0] + item[0] + user[1] * item[1] + user[2] * item[2] - edge.weight();
            double[] gradient =
                gradients.computeIfAbsent(edge.target(), name -> new double[] {4 * item[0], 0, 0});
            Arrays.setAll(
                gradient, i -> gradient[i] + (i == 0 ? error : error * user[i] + 0.15 * item[i]));
            squares += error * error;
          }
          gradients
              .values()
              .forEach(
                  gradient -> assertThat(gradient).containsExactly(new double[3], within(1e-8)));
          assertThat(result.stats().figures().get("trainingRmse"))
              .isCloseTo(Math.sqrt(squares / sample.edges().size()), within(1e-9));
        });
  }
}
