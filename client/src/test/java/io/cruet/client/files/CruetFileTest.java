package io.cruet.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.apps.WeakComponents;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.engine.PropertiesTest;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.graph.Queries;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.Search;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CruetFileTest {
  @TempDir Path folder;

  private static byte[] first() throws IOException {
    return CruetFileTest.class.getResourceAsStream("/formats/graph-1.cruet").readAllBytes();
  }

  private static Graph load(EngineFixture fixture, byte[] file) {
    return fixture.cruet.load(new ByteArrayInputStream(file), "g.cruet", ReadOptions.defaults());
  }

  @ParameterizedTest
  @CsvSource({"1,5,'',g.cruet", "2,300,v,g.cruet.gz", "3,160000,'',g.cruet", "4,9000,v,g.cruet"})
  void aGraphComesBackWithItsNamesWeightsAndProperties(
      int seed, int vertices, String prefix, String name) throws IOException {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = RandomGraph.of(new Random(seed), vertices, prefix).loadInto(fixture);
      fixture.run(Job.of(PropertiesTest.Namer.class).withResultSavedAs("word"), graph);
      graph.write(folder.resolve(name));
      Graph back = fixture.cruet.load(folder.resolve(name));
      assertThat(back.info()).isEqualTo(graph.info());
      assertThat(graph.write(folder.resolve("a.txt")))
          .singleElement()
          .asString()
          .contains("leaves out the graph's properties");
      back.write(folder.resolve("b.txt"));
      assertThat(Files.mismatch(folder.resolve("a.txt"), folder.resolve("b.txt"))).isEqualTo(-1);
      assertThat(back.explore().queries().vertex(prefix + 1000).properties())
          .containsEntry("word", "é" + prefix + 1000);
      Job job = Job.of(WeakComponents.class);
      assertThat(
              EngineFixture.values(fixture.run(job, back))
                  .equals(EngineFixture.values(fixture.run(job, graph))))
          .isTrue();
    }
  }

  @Test
  void theFirstVersionStillOpens() throws IOException {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Queries queries = load(fixture, first()).explore().queries();
      assertThat(queries.path("ann", "çy", Search.defaults()))
          .contains(new Queries.Route(2.75, List.of("ann", "bob", "çy")));
      assertThat(queries.vertex("bob").properties())
          .isEqualTo(Map.of("age", 41L, "town", "Łódź", "part", "ann", "height", 1.8));
    }
  }

  @Test
  void everyCutAndEveryFlippedBitIsRefusedByNameAndLeavesNothing() throws IOException {
    byte[] whole = first();
    try (EngineFixture fixture = EngineFixture.plain()) {
      for (int at = 1; at < whole.length; at++) {
        byte[] cut = Arrays.copyOf(whole, at);
        byte[] flipped = whole.clone();
        flipped[at] ^= (byte) (1 << at % 8);
        assertThatThrownBy(() -> load(fixture, cut))
            .hasMessageStartingWith("g.cruet: it is cut off after " + at);
        assertThatThrownBy(() -> load(fixture, flipped))
            .hasMessageFindingMatch(
                at < 8 || at >= 16
                    ? "^g.cruet: it is damaged"
                    : at < 12 ? "it has version" : "damaged|cut off");
      }
      assertThatThrownBy(() -> load(fixture, Arrays.copyOf(whole, whole.length + 1)))
          .hasMessageContaining("goes on past its end");
      whole[8] = 2;
      assertThatThrownBy(() -> load(fixture, whole))
          .hasMessageContaining(
              "it has version 2 of the .cruet format, and this release reads version 1");
    }
  }
}
