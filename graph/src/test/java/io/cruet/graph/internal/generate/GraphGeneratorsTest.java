package io.cruet.graph.internal.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.ParsedGraph;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

class GraphGeneratorsTest {
  private static String text(GeneratedEdges edges) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    edges.write(out, ' ', 255, 1, Progress.NONE);
    return out.toString(UTF_8);
  }

  @Test
  void everyFamilyIsSimpleAndFollowsItsSeed() throws IOException {
    List<LongFunction<GeneratedEdges>> families =
        List.of(
            seed -> GraphGenerators.rmat(10, 100, seed),
            seed -> GraphGenerators.road(20, 0.2, seed),
            seed -> GraphGenerators.powerLaw(500, 4000, 2.2, seed),
            seed -> GraphGenerators.bipartite(50, 20, 300, seed));
    for (LongFunction<GeneratedEdges> family : families) {
      String text = text(family.apply(1));
      assertThat(text).isEqualTo(text(family.apply(1))).isNotEqualTo(text(family.apply(2)));
      GraphHeader simple = ParsedGraph.of(text, ReadOptions.defaults().withSimplify(true)).header();
      assertThat(simple.edges()).isEqualTo(text.lines().count());
      assertThat(simple.minWeight()).isGreaterThanOrEqualTo(1);
    }
  }

  @Test
  void rmatIsSkewedAndRoadsAreNot() throws IOException {
    assertThat(ParsedGraph.of(text(GraphGenerators.rmat(12, 16, 1))).header().grouped()).isTrue();
    GraphHeader road = ParsedGraph.of(text(GraphGenerators.road(50, 0.2, 1))).header();
    assertThat(road.grouped()).isFalse();
    assertThat(road.edges()).isCloseTo(4 * 50 * 49 * 8 / 10, withinPercentage(4));
    assertThat(GraphGenerators.road(50, 0, 1).count()).isEqualTo(4 * 50 * 49);
  }

  @Test
  void impossibleSizesAreRefusedBeforeAnyWork() {
    assertThatThrownBy(() -> GraphGenerators.rmat(40, 16, 1))
        .hasMessage("--scale must be from 1 to 30, not 40");
    assertThatThrownBy(() -> GraphGenerators.rmat(30, 16, 1))
        .hasMessageContaining("the generator's limit");
  }
}
