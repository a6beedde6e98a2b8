package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.client.support.UniformGraphs;
import io.cruet.graph.ReadOptions;
import io.cruet.protocol.internal.WorkCounters.Counter;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shortest paths and components against JGraphT, on graphs that several threads share. */
class LargeGraphOracleTest {
  @ParameterizedTest
  @CsvSource({
    "1, 1, true, 0",
    "3, 1, true, 200",
    "4, 1, true, 12",
    "4, 1, false, 12",
    "2, 2, true, 12",
    "4, 3, true, 3"
  })
  void shortestPathsFromSeveralSourcesAgreeWithDijkstra(
      int threads, int partitions, boolean dense, int ordersOfMagnitude) {
    Random random = new Random(RandomMessageProgram.mix(100L * threads + ordersOfMagnitude));
    RandomGraph sample =
        UniformGraphs.forFourShards(
            random,
            dense,
            () ->
                random.nextInt(20) == 0
                    ? 0
                    : Math.pow(10, ordersOfMagnitude * (random.nextDouble() - 0.5)));
    List<String> sources =
        sample.edges().stream().map(RandomGraph.Edge::source).distinct().limit(3).toList();
    var dijkstra = new DijkstraShortestPath<>(sample.oracle());
    try (EngineFixture fixture =
        new EngineFixture(threads, partitions, partitions, Job.Delivery.AUTO, false)) {
      Result result =
          fixture.run(
              Job.of(ShortestPaths.class)
                  .withSource(sources.get(0), sources.get(1), sources.get(2))
                  .withTechnique(Job.Technique.LOCAL_ROUNDS, true),
              sample.loadInto(fixture));
      assertThat(EngineFixture.count(result, Counter.LOCAL_ROUNDS)).isPositive();
      for (String source : sources) {
        var paths = dijkstra.getPaths(source);
        Map<String, Object> distances = new HashMap<>();
        result.forEach(row -> distances.put(row.name(), row.value("distance from " + source)));
        assertThat(distances).isEqualTo(sample.byName(paths::getWeight));
      }
    }
  }

  /** With 4,000 edges no component is large, with 5,500 one is, and with 20,000 it has most. */
  @ParameterizedTest
  @CsvSource({
    "1, 4000, true",
    "2, 5500, true",
    "4, 20000, true",
    "3, 4000, false",
    "4, 5500, false",
    "2, 20000, false"
  })
  void componentsAgreeOnAKeptGraphAndOnOneForASingleJob(int threads, int edges, boolean directed) {
    RandomGraph sample =
        UniformGraphs.of(new Random(edges + threads), 9000, edges, directed, () -> 1);
    Map<String, Object> labels = new HashMap<>();
    for (Set<String> component : new ConnectivityInspector<>(sample.oracle()).connectedSets()) {
      String smallest = Collections.min(component, sample.nameOrder());
      component.forEach(name -> labels.put(name, smallest));
    }
    try (EngineFixture fixture = new EngineFixture(threads, 1, 1, Job.Delivery.AUTO, false)) {
      for (boolean oneJob : List.of(false, true)) {
        Graph graph = sample.loadInto(fixture.cruet, ReadOptions.defaults().withOneJob(oneJob));
        Result result = fixture.run(Job.of(WeakComponents.class), graph);
        assertThat(result.stats().supersteps()).isOne();
        assertThat(EngineFixture.values(result)).as("for one job: %s", oneJob).isEqualTo(labels);
      }
    }
  }
}
