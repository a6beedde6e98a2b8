package io.cruet.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import java.util.Collections;
import java.util.HashMap;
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
      try (Rig rig = Rig.random(random, partitions, delivery)) {
        check(sample, rig, delivery);
      }
    }
  }

  private static void check(RandomGraph sample, Rig rig, Job.Delivery delivery) {
    var oracle = sample.oracle();
    Graph graph = sample.loadInto(rig);
    String source = sample.edges().get(0).source();

    var ranks =
        new org.jgrapht.alg.scoring.PageRank<>(
                new AsUnweightedGraph<>(oracle), 0.85, 12, Double.MIN_VALUE)
            .getScores();
    Result result = rig.run(Job.of(PageRank.class).withIterations(12), graph);
    assertThat(result)
        .as("%s", rig)
        .hasSize(ranks.size())
        .allSatisfy(
            row ->
                assertThat(row.doubleValue())
                    .isCloseTo(ranks.get(row.name()), withinPercentage(1e-7)));
    if (delivery != Job.Delivery.AUTO) {
      assertThat(result.stats().pulledSupersteps())
          .isEqualTo(delivery == Job.Delivery.PULL ? 13 : 0);
    }

    var hops = new BFSShortestPath<>(oracle).getPaths(source);
    assertThat(rig.run(Job.of(BreadthFirstSearch.class).withSource(source), graph))
        .as("%s", rig)
        .allMatch(row -> row.doubleValue() == hops.getWeight(row.name()));

    var paths = new DijkstraShortestPath<>(oracle).getPaths(source);
    assertThat(rig.run(Job.of(ShortestPaths.class).withSource(source), graph))
        .as("%s", rig)
        .allMatch(row -> row.doubleValue() == paths.getWeight(row.name()));

    Map<String, Object> labels = new HashMap<>();
    for (Set<String> component : new ConnectivityInspector<>(oracle).connectedSets()) {
      String smallest = Collections.min(component, sample.nameOrder());
      component.forEach(name -> labels.put(name, smallest));
    }
    assertThat(Rig.values(rig.run(Job.of(WeakComponents.class), graph)))
        .as("%s", rig)
        .isEqualTo(labels);
  }
}
