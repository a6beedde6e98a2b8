package io.cruet.cli.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.cli.internal.CommandResult;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The textbook programs in the folder of examples. */
class TextbookExamplesTest {
  private static final int VERTICES = 500;
  private static final Path PAGE_RANK =
      CommandResult.ROOT.resolve("examples/TextbookPageRank.java");
  private static final Path BFS = CommandResult.ROOT.resolve("examples/TextbookBfs.java");

  /** Returns a graph in which every vertex has three out-edges, and many have no in-edge. */
  private static String graph() {
    Random random = new Random(1);
    return IntStream.range(0, 3 * VERTICES)
        .mapToObj(i -> i / 3 + " " + random.nextInt(1 + random.nextInt(VERTICES)))
        .collect(Collectors.joining("\n"));
  }

  private static Map<String, Double> values(String graph, Object... arguments) {
    return CommandResult.of(graph, arguments)
        .succeeded()
        .lines()
        .skip(1)
        .map(line -> line.split("\t"))
        .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[1])));
  }

  @Test
  void pageRankAgreesWithTheBuiltInWhereEveryVertexHasOutEdges() {
    Map<String, Double> expected = values(graph(), "run", "pagerank", "-", "--iterations", 20);
    assertThat(values(graph(), "run", PAGE_RANK, "-", "--partitions", 3))
        .hasSize(VERTICES)
        .allSatisfy(
            (name, rank) -> assertThat(rank).isCloseTo(expected.get(name), withinPercentage(1e-7)));
  }

  @Test
  void pageRankDropsTheRankOfAVertexWithNoOutEdges() {
    Map<String, Double> ranks = values("a b", "run", PAGE_RANK, "-");
    assertThat(ranks.get("a")).isCloseTo(0.075, withinPercentage(1e-7));
    assertThat(ranks.get("b")).isCloseTo(0.075 + 0.85 * 0.075, withinPercentage(1e-7));
  }

  @Test
  void bfsAgreesWithTheBuiltIn() {
    assertThat(values(graph(), "run", BFS, "-", "--source", 400, "--partitions", 3))
        .hasSize(VERTICES)
        .containsValues(0.0, 4.0, Double.POSITIVE_INFINITY)
        .isEqualTo(values(graph(), "run", "bfs", "-", "--source", 400));
  }
}
