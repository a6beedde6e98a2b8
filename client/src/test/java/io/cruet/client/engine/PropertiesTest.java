package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cruet.api.DoubleEdgeField;
import io.cruet.api.DoubleField;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongField;
import io.cruet.api.ObjectField;
import io.cruet.api.Vertex;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Queries;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.Search;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class PropertiesTest {
  @TempDir Path folder;

  static class Mixer extends DoubleVertex {
    private final DoubleField rank = declare(DoubleField.startingAt(0).from("rank").shared());
    private final ObjectField<String> word = declare(ObjectField.fromText("word"));
    private final LongField length = declare(LongField.startingAt(-1).savedAs("length"));
    private final DoubleEdgeField share = declare(DoubleEdgeField.startingAt(0).savedAs("share"));

    @Override
    public void compute(DoubleMessages messages) {
      length.set(word.get().length());
      IntStream.range(0, outDegree())
          .forEach(edge -> share.set(edge, rank.get() + rank.getAt(outNeighbor(edge))));
      voteToHalt();
    }
  }

  static class Summer extends DoubleVertex {
    private final DoubleEdgeField share = declare(DoubleEdgeField.startingAt(0).from("share"));

    @Override
    public void compute(DoubleMessages messages) {
      setValue(IntStream.range(0, outDegree()).mapToDouble(share::get).sum());
      voteToHalt();
    }
  }

  public static class Namer extends Vertex<String, String> {
    @Override
    public void compute(Iterable<String> messages) {
      setValue(name().endsWith("7") ? null : "é" + name());
      voteToHalt();
    }
  }

  @Property(tries = 8, seed = "3")
  void savedResultsFeedQueriesAndLaterJobs(@ForAll long seed) {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample = RandomGraph.of(random, random.nextBoolean() ? 5 : 6000, "v");
    EngineFixture.withRandom(
        random,
        1 + random.nextInt(5),
        Job.Delivery.AUTO,
        fixture -> {
          Graph graph = sample.loadInto(fixture);
          Result ranks =
              fixture.run(
                  Job.of(PageRank.class).withIterations(2).withResultSavedAs("rank"), graph);
          Map<String, Object> words =
              EngineFixture.values(
                  fixture.run(Job.of(Namer.class).withResultSavedAs("word"), graph));
          fixture.run(Job.of(Mixer.class), graph);
          Map<String, Object> rank = EngineFixture.values(ranks);
          Map<String, Double> sums =
              sample.arcs().stream()
                  .collect(
                      Collectors.groupingBy(
                          RandomGraph.Edge::source,
                          Collectors.summingDouble(
                              edge ->
                                  (Double) rank.get(edge.source())
                                      + (Double) rank.get(edge.target()))));
          Queries queries = graph.explore().queries();
          for (Result.Row row : fixture.run(Job.of(Summer.class), graph)) {
            assertThat(row.doubleValue())
                .isCloseTo(sums.getOrDefault(row.name(), 0.0), within(1e-9));
            Map<String, Object> found = queries.vertex(row.name()).properties();
            assertThat(Arrays.asList(found.get("rank"), found.get("word"), found.get("length")))
                .containsExactly(
                    rank.get(row.name()),
                    words.get(row.name()),
                    (long) Objects.toString(words.get(row.name()), "").length());
          }
          assertThat(queries.top("rank", 20, Search.defaults()))
              .map(Queries.Ranked::vertex)
              .isEqualTo(ranks.top(20).stream().map(Result.Row::name).toList());
        });
  }

  @Test
  void severalColumnsAppearTogetherAndAFailedJobPublishesNothing() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = fixture.load("a b 1 / b c 2 / d a 1", ReadOptions.defaults());
      fixture.run(
          Job.of(ShortestPaths.class)
              .withSource("a")
              .withParameter("predecessors", true)
              .withResultSavedAs("far"),
          graph);
      assertThat(graph.explore().queries().vertex("c").properties())
          .containsExactly(Map.entry("far", 3.0), Map.entry("far.predecessor", "b"));
      assertThatThrownBy(
              () ->
                  fixture.run(
                      Job.of(LimitsTest.Endless.class)
                          .withTimeout(Duration.ofMillis(50))
                          .withResultSavedAs("far"),
                      graph))
          .hasMessageContaining("time limit");
      assertThatThrownBy(() -> fixture.run(Job.of(Mixer.class), graph))
          .hasMessage("there is no property 'rank'; the graph has far, far.predecessor");
      assertThat(graph.explore().queries().vertex("c").properties()).containsEntry("far", 3.0);
    }
  }

  private Graph withTable(EngineFixture fixture, String table) throws IOException {
    return fixture.load(
        "a b / b c",
        ReadOptions.defaults().withProperties(Files.writeString(folder.resolve("t.csv"), table)));
  }

  @Test
  void aTableGivesEachColumnTheNarrowestTypeThatLosesNothing() throws IOException {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph =
          withTable(
              fixture,
              "age,id,zip,height,note,huge\r\n"
                  + "31,a,01234,2,\"x, \"\"y\"\"\",99999999999999999999\r\n"
                  + "NA,b,5,1.5,,1\r\n"
                  + "1,z,1,1,,\r\n");
      Queries queries = graph.explore().queries();
      assertThat(queries.vertex("a").properties())
          .isEqualTo(
              Map.of(
                  "age",
                  31L,
                  "zip",
                  "01234",
                  "height",
                  2.0,
                  "note",
                  "x, \"y\"",
                  "huge",
                  "99999999999999999999"));
      assertThat(queries.vertex("b").properties()).containsOnlyKeys("zip", "height", "huge");
      assertThat(queries.vertex("c").properties()).isEmpty();
      assertThat(graph.warnings())
          .singleElement()
          .asString()
          .contains("t.csv, line 4", "no vertex 'z'");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,x / a,1 / a,2|line 3: the vertex 'a' has had a row",
        "a,1 / b,2|must hold headings",
        "id,x,x / a,1,2|two columns have the heading 'x'",
        "id,x / a,1,2|line 2: it has 3 fields",
        "id,x / q,1|no row names a vertex"
      })
  void aWrongTableIsRefusedAndLeavesNothing(String table, String message) {
    try (EngineFixture fixture = EngineFixture.plain()) {
      assertThatThrownBy(() -> withTable(fixture, table.replace(" / ", "\n")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(message);
    }
  }
}
