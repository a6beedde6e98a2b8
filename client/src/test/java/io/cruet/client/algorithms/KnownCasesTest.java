package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs on which other graph systems have gone wrong. */
class KnownCasesTest {
  private final EngineFixture fixture = EngineFixture.plain();

  @AfterEach
  void close() {
    fixture.close();
  }

  @Test
  void theRankOfAVertexWithNoOutEdgesIsNotLost() {
    Result ranks = fixture.run(Job.of(PageRank.class), "1 2");
    assertThat(ranks.row("1").doubleValue()).isCloseTo(20.0 / 57, within(1e-9));
    assertThat(ranks.row("2").doubleValue()).isCloseTo(37.0 / 57, within(1e-9));
    assertThat(ranks.stats().converged()).isTrue();
  }

  @Test
  void aVertexWithNoMailStillTakesPart() {
    double[] ranks =
        EngineFixture.values(fixture.run(Job.of(PageRank.class), "1 2 / 2 3")).values().stream()
            .mapToDouble(rank -> (Double) rank)
            .toArray();
    assertThat(ranks).containsExactly(new double[] {0.184417, 0.341171, 0.474412}, within(1e-6));
  }

  @Test
  void pageRankMakesExactlyTheUpdatesAskedFor() {
    assertThat(fixture.run(Job.of(PageRank.class).withIterations(0), "1 2").row("1").value())
        .isEqualTo(0.5);
    assertThat(fixture.run(Job.of(PageRank.class).withIterations(1), "1 2").stats().converged())
        .isFalse();
    assertThat(fixture.run(Job.of(PageRank.class).withIterations(500), "1 2").stats().supersteps())
        .isEqualTo(501);
  }

  @Test
  void hugeNamesAreExactAndTakeAlmostNoMemory() {
    Graph graph =
        fixture.load(
            "7 9007199254740993 / 9007199254740992 9223372036854775807", ReadOptions.defaults());
    assertThat(EngineFixture.values(fixture.run(Job.of(WeakComponents.class), graph)))
        .containsExactly(
            entry("7", "7"),
            entry("9007199254740992", "9007199254740992"),
            entry("9007199254740993", "7"),
            entry("9223372036854775807", "9007199254740992"));
    assertThat(graph.bytes()).isLessThan(1000);
  }

  @Test
  void labelsDoNotDependOnLineOrderOrPartitions() {
    List<String> lines = new ArrayList<>(List.of("ann bob", "cy di", "bob eve"));
    for (int round = 0; round < 18; round++) {
      Collections.shuffle(lines, new Random(round));
      Result labels =
          fixture.cruet.run(
              Job.of(WeakComponents.class).withPartitions(1 + round % 3),
              fixture.load(String.join("\n", lines), ReadOptions.defaults()));
      assertThat(EngineFixture.values(labels).values())
          .containsExactly("ann", "ann", "cy", "cy", "ann");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1 2 9 / 1 2 2 / 1 2 7, 2, 2",
    "1 3 10 / 1 2 1 / 2 3 2, 3, 3",
    "1 2 4 / 1 3 6 / 3 2 -5, 2, 1",
    "1 2 2.5e-1 / 2 3 1E1, 3, 10.25",
    "1 2 1 / 3 1 1, 3, Infinity"
  })
  void shortestPathsTakeTheLightestWay(String edges, String target, double distance) {
    assertThat(fixture.run(Job.of(ShortestPaths.class).withSource("1"), edges).row(target).value())
        .isEqualTo(distance);
  }

  @Test
  void aNegativeCycleIsAnError() {
    assertThatThrownBy(
            () -> fixture.run(Job.of(ShortestPaths.class).withSource("1"), "1 2 1 / 2 1 -3"))
        .hasMessageContaining("negative cycle");
  }

  @Test
  void longPathsNeedNeitherACapNorQuadraticWork() {
    int length = 100_000;
    String twoPaths =
        IntStream.range(0, 2 * length - 1)
            .filter(i -> i != length - 1)
            .mapToObj(i -> i + " " + (i + 1))
            .collect(Collectors.joining("\n"));
    Graph graph = fixture.load(twoPaths, ReadOptions.defaults());
    assertThat(
            fixture
                .run(Job.of(BreadthFirstSearch.class).withSource("0"), graph)
                .row("99999")
                .longValue())
        .isEqualTo(99_999);
    Result labels = fixture.run(Job.of(WeakComponents.class), graph);
    assertThat(labels)
        .isNotEmpty()
        .allMatch(
            row -> row.value().equals(Integer.parseInt(row.name()) < length ? "0" : "100000"));
    assertThat(labels.stats().messages()).isLessThan(50L * length);
  }

  @Test
  void aSourceThatIsNotInTheGraphIsNamed() {
    assertThatThrownBy(() -> fixture.run(Job.of(BreadthFirstSearch.class).withSource("007"), "7 8"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the source '007' is not a vertex");
  }
}
