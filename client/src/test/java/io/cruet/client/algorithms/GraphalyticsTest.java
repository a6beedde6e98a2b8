package io.cruet.client.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.LocalClustering;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.PublicDatasets;
import io.cruet.graph.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** LDBC's validation cases. */
class GraphalyticsTest {
  static Stream<Object[]> cases() {
    return Stream.of("bfs", "pr", "wcc", "cdlp", "lcc", "sssp")
        .flatMap(
            algorithm ->
                Stream.of("dir", "undir")
                    .flatMap(
                        kind ->
                            Stream.of(1, 3)
                                .map(partitions -> new Object[] {algorithm, kind, partitions})));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theResultIsThePublishedOne(String algorithm, String kind, int partitions)
      throws IOException {
    Path folder = PublicDatasets.get("graphalytics/" + algorithm);
    Job job =
        switch (algorithm) {
          case "bfs" -> Job.of(BreadthFirstSearch.class).withSource("1");
          case "pr" -> Job.of(PageRank.class).withIterations(kind.equals("dir") ? 14 : 26);
          case "wcc" -> Job.of(WeakComponents.class);
          case "cdlp" -> Job.of(LabelPropagation.class).withIterations(5);
          case "lcc" -> Job.of(LocalClustering.class);
          default -> Job.of(ShortestPaths.class).withSource("1");
        };
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph =
          algorithm.equals("sssp")
              ? cruet.load(
                  folder.resolve(kind + "-input.e"),
                  ReadOptions.defaults()
                      .withVertices(folder.resolve(kind + "-input.v"))
                      .withUndirected(kind.equals("undir")))
              : cruet.load(
                  folder.resolve(kind + "-input"), ReadOptions.defaults().withFormat("adjacency"));
      Result result = cruet.run(job.withPartitions(partitions), graph);
      List<String> lines =
          Files.readString(folder.resolve(kind + "-output"))
              .lines()
              .filter(line -> !line.isBlank())
              .toList();
      assertThat(result).hasSameSizeAs(lines);
      for (String line : lines) {
        String[] fields =
            line.replace("9223372036854775807", "Infinity")
                .replace("infinity", "Infinity")
                .split("\\s+");
        assertThat(Double.parseDouble(result.row(fields[0]).value().toString()))
            .as(line)
            .isCloseTo(Double.parseDouble(fields[1]), withinPercentage(0.01));
      }
    }
  }
}
