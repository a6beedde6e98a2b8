package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsUnweightedGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The built-in algorithms against JGraphT. */
class OracleTest {
  static Stream<Object[]> engines() {
    return IntStream.rangeClosed(1, 7)
        .boxed()
        .flatMap(
            partitions ->
                Stream.of(Job.Delivery.values())
                    .map(delivery -> new Object[] {partitions, delivery}));
  }

  @ParameterizedTest
  @MethodSource("engines")
  void theAlgorithmsAgreeWithJgrapht(int partitions, Job.Delivery delivery) {
    Random random = new Random(100L * partitions + delivery.name().hashCode());
    for (int round = 0; round < 6; round++) {
      RandomGraph sample = RandomGraph.of(random);
      EngineFixture.withRandom(
          random, partitions, delivery, fixture -> check(sample, fixture, delivery));
    }
  }

  private static void check(RandomGraph sample, EngineFixture fixture, Job.Delivery delivery) {
    var oracle = sample.oracle();
    Graph graph = sample.loadInto(fixture);
    String source = sample.edges().get(0).source();

    var ranks =
        new org.jgrapht.alg.scoring.PageRank<>(
                new AsUnweightedGraph<>(oracle), 0.85, 12, Double.MIN_VALUE)
            .getScores();
    Result result = fixture.run(Job.of(PageRank.class).withIterations(12), graph);
    assertThat(List.copyOf(EngineFixture.values(result).keySet())).isEqualTo(sample.names());
    assertThat(result)
        .allSatisfy(
            row ->
                assertThat(row.doubleValue())
                    .isCloseTo(ranks.get(row.name()), withinPercentage(1e-7)));
    if (delivery != Job.Delivery.AUTO) {
      assertThat(result.stats().pulledSupersteps())
          .isEqualTo(delivery == Job.Delivery.PULL ? 13 : 0);
    }

    var hops = new BFSShortestPath<>(oracle).getPaths(source);
    assertThat(
            EngineFixture.values(
                fixture.run(Job.of(BreadthFirstSearch.class).withSource(source), graph)))
        .isEqualTo(sample.byName(hops::getWeight));

    var paths = new DijkstraShortestPath<>(oracle).getPaths(source);
    assertThat(
            EngineFixture.values(
                fixture.run(Job.of(ShortestPaths.class).withSource(source), graph)))
        .isEqualTo(sample.byName(paths::getWeight));

    Map<String, Object> labels = new HashMap<>();
    for (Set<String> component : new ConnectivityInspector<>(oracle).connectedSets()) {
      String smallest = Collections.min(component, sample.nameOrder());
      component.forEach(name -> labels.put(name, smallest));
    }
    assertThat(EngineFixture.values(fixture.run(Job.of(WeakComponents.class), graph)))
        .isEqualTo(labels);
  }
}
