package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cruet.apps.AlternatingLeastSquares;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.apps.Triangles;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.PublicDatasets;
import io.cruet.graph.ReadOptions;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures that igraph gives for public graphs. */
class RealGraphsTest {
  @ParameterizedTest
  @CsvSource({
    "wiki-Vote.txt, , 7115, 103689, 24, 7066, 4037, 0.0046072, 608389",
    "email-Enron.txt.gz, , 36692, 367662, 1065, 33696, 5038, 0.0137280, 727044",
    "facebook_combined.txt, undirected, 4039, 88234, 1, 4039, 3437, 0.0075746, 1612010",
    "out.opsahl-ucsocial, , 1899, 59835, 4, 1893, 32, 0.0068537, 14319",
    "foldoc.mtx, , 13356, 120238, 1, 13356, 12404, 0.0045490, 104225",
    "foldoc.net, numbered, 13356, 120238, 1, 13356, 12404, 0.0045490, 104225",
    "rome99.gr, , 3353, 8870, 1, 3353, 1378, 0.0006713, 132",
    "VT.gr, , 97975, 215116, 756, 95672, 60674, 0.0000298, 1519",
    "astro-ph.graph, , 16706, 121251, 1029, 14845, 1232, 0.0008028, 756019",
    "openflights-routes.dat, routes, 3425, 67663, 8, 3397, ATL, 0.0093117, 101117",
    "soc-sign-bitcoinotc.csv, , 5881, 35592, 4, 5875, 35, 0.0150228, 33493",
    "grateful-dead.graphml, , 809, 8049, 6, 793, 340, 0.0207576, 51880",
    "polblogs.gml, , 1490, 19089, 269, 1221, 155, 0.0179001, 101043",
    "ml-latest-small.zip, ratings, 10334, 100836, 1, 10334, movieId:318, 0.0004397, 0"
  })
  void sizesComponentsTrianglesAndRanksAreAsPublished(ArgumentsAccessor row) {
    Path file = PublicDatasets.get("graphs/" + row.getString(0));
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = cruet.load(file, options(row.getString(1)));
      assertThat(graph.info().vertices()).isEqualTo(row.getLong(2));
      assertThat(graph.info().edges()).isEqualTo(row.getLong(3));
      Map<Object, Long> sizes =
          EngineFixture.values(cruet.run(Job.of(WeakComponents.class), graph)).values().stream()
              .collect(Collectors.groupingBy(label -> label, Collectors.counting()));
      assertThat(sizes).hasSize(row.getInteger(4));
      assertThat(Collections.max(sizes.values())).isEqualTo(row.getLong(5));
      assertThat(cruet.run(Job.of(Triangles.class), graph).stats().figures())
          .containsEntry("triangles", row.getDouble(8));
      Result.Row best = cruet.run(Job.of(PageRank.class), graph).top(1).get(0);
      assertThat(best.name()).isEqualTo(row.getString(6));
      assertThat(best.doubleValue()).isCloseTo(row.getDouble(7), within(0.51e-7));
    }
  }

  @ParameterizedTest
  @CsvSource({"rome99.gr, 33725, 28376", "VT.gr, 52730, 26984"})
  void roadDistancesAreAsPublished(String name, double to1000, double to3000) {
    Path file = PublicDatasets.get("graphs/" + name);
    try (Cruet cruet = Cruet.embedded()) {
      Result distances = cruet.run(Job.of(ShortestPaths.class).withSource("1"), cruet.load(file));
      assertThat(distances.row("1000").value()).isEqualTo(to1000);
      assertThat(distances.row("3000").value()).isEqualTo(to3000);
    }
  }

  @Test
  void theLargestStrongComponentOfWikiVoteIsAsPublished() {
    Path file = PublicDatasets.get("graphs/wiki-Vote.txt");
    try (Cruet cruet = Cruet.embedded()) {
      assertThat(
              Collections.max(
                  EngineFixture.values(cruet.run(Job.of(StrongComponents.class), cruet.load(file)))
                      .values()
                      .stream()
                      .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
                      .values()))
          .isEqualTo(1300);
    }
  }

  @Test
  void factorsPredictHeldOutRatingsBetterThanTheMean() {
    Path file = PublicDatasets.get("graphs/ml-latest-small.zip");
    try (Cruet cruet = Cruet.embedded()) {
      Map<String, Double> figures =
          cruet
              .run(
                  Job.of(AlternatingLeastSquares.class).withParameter("holdout", 0.1),
                  cruet.load(file, options("ratings")))
              .stats()
              .figures();
      assertThat(figures.get("heldOutRmse"))
          .isLessThan(0.95)
          .isLessThan(figures.get("heldOutRmseOfMean"))
          .isGreaterThan(figures.get("trainingRmse"));
    }
  }

  private static ReadOptions options(String kind) {
    ReadOptions options = ReadOptions.defaults();
    return switch (String.valueOf(kind)) {
      case "undirected" -> options.withUndirected(true);
      case "numbered" -> options.withLabels(false);
      case "routes" -> options.withColumns("3", "5");
      case "ratings" -> options.withMember("ratings.csv").withBipartite(true);
      default -> options;
    };
  }
}
