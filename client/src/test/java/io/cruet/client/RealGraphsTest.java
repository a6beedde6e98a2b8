package io.cruet.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cruet.apps.PageRank;
import io.cruet.apps.WeakComponents;
import io.cruet.graph.ReadOptions;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures that igraph gives for public graphs. */
class RealGraphsTest {
  @ParameterizedTest
  @CsvSource({
    "wiki-Vote.txt, , 7115, 103689, 24, 7066, 4037, 0.0046072",
    "email-Enron.txt.gz, , 36692, 367662, 1065, 33696, 5038, 0.0137280",
    "facebook_combined.txt, undirected, 4039, 88234, 1, 4039, 3437, 0.0075746"
  })
  void sizesComponentsAndRanksAreAsPublished(ArgumentsAccessor row) {
    Path file = SharedFiles.get("graphs/" + row.getString(0));
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = cruet.load(file, options(row.getString(1)));
      assertThat(graph.info().vertices()).isEqualTo(row.getLong(2));
      assertThat(graph.info().edges()).isEqualTo(row.getLong(3));
      Map<Object, Long> sizes =
          Rig.values(cruet.run(Job.of(WeakComponents.class), graph)).values().stream()
              .collect(Collectors.groupingBy(label -> label, Collectors.counting()));
      assertThat(sizes).hasSize(row.getInteger(4));
      assertThat(Collections.max(sizes.values())).isEqualTo(row.getLong(5));
      Result.Row best = cruet.run(Job.of(PageRank.class), graph).top(1).get(0);
      assertThat(best.name()).isEqualTo(row.getString(6));
      assertThat(best.doubleValue()).isCloseTo(row.getDouble(7), within(0.51e-7));
    }
  }

  private static ReadOptions options(String kind) {
    return ReadOptions.defaults().withUndirected("undirected".equals(kind));
  }
}
