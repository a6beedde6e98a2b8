package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.apps.Betweenness;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.Triangles;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.TestGraph;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Graphs that are built to trouble one algorithm each. */
class HardGraphsTest {
  @Test
  void betweennessSurvivesMorePathsThanADoubleHolds() {
    int diamonds = 1500;
    try (TestGraph chain =
        TestGraph.directed(
            IntStream.range(0, diamonds)
                .mapToObj(
                    i ->
                        i + " a" + i + " / " + i + " b" + i + " / a" + i + " " + (i + 1) + " / b"
                            + i + " " + (i + 1))
                .toArray(String[]::new))) {
      Result result = chain.run(Job.of(Betweenness.class).withSource("0"));
      for (int i : new int[] {1, 1000, 1499}) {
        assertThat(result.row("" + i).doubleValue())
            .isCloseTo(3.0 * (diamonds - i), withinPercentage(1e-7));
      }
    }
  }

  @Test
  void aSampleIsScaledUp() {
    try (TestGraph ring =
        TestGraph.directed(
            IntStream.range(0, 10).mapToObj(i -> i + " " + (i + 1) % 10).toArray(String[]::new))) {
      assertThat(
              ring.values(Job.of(Betweenness.class).withParameter("samples", 4)).values().stream()
                  .mapToDouble(value -> (Double) value)
                  .sum())
          .isCloseTo(10 * 36, within(1e-9));
    }
  }

  @Test
  void trianglesAreFoundBesideAHubWithAHighId() {
    Stream<String> ring =
        IntStream.range(0, 40_000).mapToObj(i -> i + " " + (i + 1) + " / " + i + " " + (i + 2));
    Stream<String> spokes =
        IntStream.range(0, 10_000).mapToObj(i -> "20001 " + (i / 2 * 8 + i % 2));
    try (TestGraph graph = TestGraph.directed(Stream.concat(ring, spokes).toArray(String[]::new))) {
      // The band has 39,999. The hub closes each pair of spokes but its own, and no more.
      assertThat(graph.run(Job.of(Triangles.class)).stats().figures())
          .containsEntry("triangles", 39_999.0 + 4999);
    }
  }

  @Test
  void aNegativeCycleInALargeGraphIsFoundEarlyAndNamed() {
    try (TestGraph graph =
        TestGraph.directed(
            Stream.concat(
                    Stream.of("s x 1 / x y 1 / y z 1 / z x -3"),
                    IntStream.range(0, 20_000).mapToObj(i -> "y " + i))
                .toArray(String[]::new))) {
      assertThatThrownBy(
              () -> graph.run(Job.of(ShortestPaths.class).withSource("s").withIterations(20)))
          .hasMessageMatching("there is a negative cycle through '[xyz]'.*");
    }
  }

  @Test
  void labelsThatSwapForEverStopAtTheCap() {
    try (TestGraph pair = TestGraph.undirected("1 2")) {
      assertThat(pair.run(Job.of(LabelPropagation.class)).stats().converged()).isFalse();
    }
  }

  @Test
  void aCycleThatWeighsNothingIsNotNegative() {
    try (TestGraph graph = TestGraph.directed("s a 0.1 / a b 0.7 / b a -0.7")) {
      assertThat(
              graph.run(
                  Job.of(ShortestPaths.class).withSource("s").withParameter("predecessors", true)))
          .extracting(row -> row.value("predecessor"))
          .containsExactly("s", "a", null);
    }
  }

  @Test
  void ranksSettleOnAStarEvenWhereRoundingExceedsTheTolerance() {
    try (TestGraph star =
        TestGraph.undirected(
            IntStream.rangeClosed(1, 100_000)
                .mapToObj(leaf -> "0 " + leaf)
                .toArray(String[]::new))) {
      assertThat(
              star.run(Job.of(PageRank.class).withParameter("tolerance", 1e-14))
                  .row("0")
                  .doubleValue())
          .isCloseTo((0.85 + 0.15 / 100_001) / 1.85, within(1e-9));
    }
  }
}
