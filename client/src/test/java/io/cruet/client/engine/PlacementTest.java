package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cruet.apps.LabelPropagation;
import io.cruet.apps.PageRank;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Placement;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.PublicDatasets;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Vertex cuts as placements. {@link EngineFixture#random} runs jobs on them under every other test.
 */
class PlacementTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"wiki-Vote.txt", "email-Enron.txt.gz", "astro-ph.graph", "facebook_combined.txt"})
  void realGraphsAreCutInTheSharesAskedForAndGreedyCutsReplicateLess(String name) {
    try (Cruet cruet = Cruet.embedded()) {
      Graph graph = cruet.load(PublicDatasets.get("graphs/" + name));
      for (List<Double> shares :
          List.of(List.of(1.0, 2.0, 4.0), List.of(1.0, 1.0, 2.0, 2.0, 1.0, 3.0, 1.0, 1.0, 2.0))) {
        double sum = shares.stream().mapToDouble(share -> share).sum();
        Map<Job.Partitioner, Double> factors = new EnumMap<>(Job.Partitioner.class);
        for (Job.Partitioner strategy : Job.Partitioner.values()) {
          Placement placement = graph.place(strategy, shares);
          factors.put(strategy, placement.replicationFactor());
          // A hash of vertices cannot see their degrees.
          double tolerance = strategy == Job.Partitioner.HYBRID ? 30 : 10;
          for (int part = 0; part < shares.size(); part++) {
            assertThat((double) placement.edges().get(part))
                .as("%s, part %d", strategy, part)
                .isCloseTo(
                    graph.info().edges() * shares.get(part) / sum, withinPercentage(tolerance));
          }
        }
        assertThat(
                List.of(
                    factors.get(Job.Partitioner.OBLIVIOUS), factors.get(Job.Partitioner.GINGER)))
            .allMatch(factor -> factor < 0.9 * factors.get(Job.Partitioner.RANDOM));
      }
    }
  }

  @Property(seed = "1", tries = 40)
  void theFileHasEveryEdgeOnceAndBearsOutTheFigures(
      @ForAll long seed, @ForAll Job.Partitioner strategy) throws IOException {
    Random random = new Random(RandomMessageProgram.mix(seed));
    RandomGraph sample = RandomGraph.of(random, 1 + random.nextInt(300), "v");
    List<Double> shares =
        random.doubles(random.nextBoolean() ? 16 : 1 + random.nextInt(64), 1, 5).boxed().toList();
    Path file = Files.createTempFile("placement", ".tsv");
    try (EngineFixture fixture = EngineFixture.plain()) {
      Placement placement = sample.loadInto(fixture).place(strategy, shares);
      placement.write(file);
      List<String[]> rows =
          Files.readAllLines(file).stream().skip(1).map(line -> line.split("\t")).toList();
      BinaryOperator<String> pair =
          (a, b) -> sample.directed() || a.compareTo(b) < 0 ? a + b : b + a;
      assertThat(rows.stream().map(row -> pair.apply(row[0], row[1])).sorted().toList())
          .isEqualTo(
              sample.edges().stream()
                  .map(edge -> pair.apply(edge.source(), edge.target()))
                  .sorted()
                  .toList());
      Map<String, Set<String>> holders = new HashMap<>();
      rows.forEach(
          row ->
              Stream.of(row[0], row[1])
                  .forEach(
                      end -> holders.computeIfAbsent(end, key -> new HashSet<>()).add(row[2])));
      assertThat(placement.replicationFactor())
          .isCloseTo(
              holders.values().stream().mapToInt(Set::size).average().orElseThrow(), within(1e-9));
      assertThat(placement.edges())
          .isEqualTo(
              IntStream.range(0, shares.size())
                  .mapToObj(part -> rows.stream().filter(row -> row[2].equals("" + part)).count())
                  .toList());
      if (strategy == Job.Partitioner.GRID && shares.size() == 16) {
        assertThat(holders.values()).allMatch(parts -> parts.size() <= 7);
      }
    } finally {
      Files.delete(file);
    }
  }

  @ParameterizedTest
  @EnumSource(Job.Partitioner.class)
  void ranksAreTheSameUnderEveryPartitioner(Job.Partitioner partitioner) {
    try (EngineFixture fixture = new EngineFixture(2, 2, 4, Job.Delivery.AUTO, false)) {
      Graph graph = RandomGraph.of(new Random(2), 9000, "").loadInto(fixture);
      Job ranks = Job.of(PageRank.class).withIterations(8);
      Map<String, Object> expected = EngineFixture.values(fixture.run(ranks, graph));
      Result cut = fixture.run(ranks.withPartitioner(partitioner), graph);
      assertThat(cut)
          .isNotEmpty()
          .allMatch(
              row -> Math.abs(row.doubleValue() / (Double) expected.get(row.name()) - 1) < 1e-12);
      assertThat(cut.stats().supersteps()).isEqualTo(9);
      assertThat(cut.stats().recentImbalances()).hasSize(9);
      assertThat(cut.stats().explanation().get("layout"))
          .contains(
              partitioner == Job.Partitioner.RANGES ? "adjacency" : partitioner + " vertex cut");
    }
  }

  @Test
  void whatCannotBeCutIsRefusedWithTheReason() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = fixture.load("a b", ReadOptions.defaults());
      assertThatThrownBy(
              () ->
                  fixture.run(
                      Job.of(LabelPropagation.class).withPartitioner(Job.Partitioner.GRID), graph))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("no combiner");
      assertThatThrownBy(
              () ->
                  Job.of(PageRank.class)
                      .withPartitioner(Job.Partitioner.GRID)
                      .withPartitions(65)
                      .check())
          .hasMessageContaining("at most 64");
      assertThatThrownBy(() -> graph.place(Job.Partitioner.GRID, List.of(1.0, Double.NaN)))
          .hasMessageContaining("each share");
      assertThatThrownBy(
              () -> graph.place(Job.Partitioner.GRID, List.of(1.0)).write(folder.resolve("x.txt")))
          .hasMessageContaining(".csv or .tsv");
    }
  }
}
