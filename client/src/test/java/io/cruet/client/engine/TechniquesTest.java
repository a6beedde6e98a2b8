package io.cruet.client.engine;

import static io.cruet.client.support.EngineFixture.count;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.LocalClustering;
import io.cruet.apps.MatrixVectorProduct;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.Triangles;
import io.cruet.apps.WidestPaths;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.LatticeGraphs;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.parallel.NumaNodes;
import io.cruet.protocol.internal.WorkCounters.Counter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToLongBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each way to save work does save it, says so, and leaves the result alone. {@link
 * EngineFixture#withRandom} mixes them under every other test.
 */
public class TechniquesTest {
  private static final RandomGraph ROADS = LatticeGraphs.of(110, 120, 1);

  @TempDir Path folder;

  public static class SmallestLabel extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.MIN;
    }

    @Override
    public boolean isMonotone() {
      return true;
    }

    @Override
    public void compute(LongMessages messages) {
      long label = superstep() == 0 ? id() * 7919 % 13_001 : messages.next();
      if (superstep() == 0 || label < value()) {
        setValue(label);
        sendToNeighbors(label);
      }
      voteToHalt();
    }
  }

  /**
   * Adds up its mail. Vertex b finishes at once, and is woken in the superstep after a has sent for
   * the second time.
   */
  static class Deaf extends LongVertex {
    @Override
    public void compute(LongMessages messages) {
      while (messages.hasNext()) {
        setValue(value() + messages.next());
      }
      if (name().equals("a") && superstep() < 4) {
        sendToNeighbors(1L << superstep());
      } else if (name().equals("b") && superstep() == 0) {
        voteToFinish();
      } else {
        voteToHalt();
      }
    }

    @Override
    public void betweenSupersteps(Master master) {
      if (superstep() == 1) {
        master.nextPhase();
      }
    }
  }

  private static EngineFixture rig(int workers, int partitions) {
    return new EngineFixture(2, workers, partitions, Job.Delivery.AUTO, false);
  }

  private static void assertClose(Result found, Result expected, double relative) {
    Map<String, Object> values = EngineFixture.values(expected);
    assertThat(found)
        .isNotEmpty()
        .hasSize(values.size())
        .allMatch(
            row ->
                row.value().equals(values.get(row.name()))
                    || Math.abs(row.doubleValue() / (Double) values.get(row.name()) - 1)
                        <= relative);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void localRoundsGiveTheSameResultWithATenthOfTheBarriers(int partitions) {
    try (EngineFixture fixture = rig(2, partitions)) {
      Graph graph = ROADS.loadInto(fixture);
      var paths = new DijkstraShortestPath<>(ROADS.oracle()).getPaths("0");
      assertThat(
              EngineFixture.values(fixture.run(Job.of(ShortestPaths.class).withSource("0"), graph)))
          .isEqualTo(ROADS.byName(paths::getWeight));
      for (Job job :
          List.of(
              Job.of(ShortestPaths.class).withSource("0"),
              Job.of(WidestPaths.class).withSource("0"),
              Job.of(SmallestLabel.class))) {
        Result on = fixture.run(job, graph);
        Result off = fixture.run(job.withTechnique(Job.Technique.LOCAL_ROUNDS, false), graph);
        assertThat(EngineFixture.values(on)).isEqualTo(EngineFixture.values(off));
        assertThat(count(on, Counter.LOCAL_ROUNDS)).isPositive();
        assertThat(count(off, Counter.LOCAL_ROUNDS)).isZero();
        assertThat(on.stats().supersteps() * (partitions <= 2 ? 10 : 3))
            .as("%s", job.program())
            .isLessThan(off.stats().supersteps());
      }
    }
  }

  @Test
  void localRoundsAreRefusedWhereTheyCouldChangeTheResult() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = ROADS.loadInto(fixture);
      Map.of(
              Job.of(SmallestLabel.class).withIterations(3),
              "stops at a given superstep",
              Job.of(BreadthFirstSearch.class).withSource("0"),
              "does not declare itself monotone")
          .forEach(
              (job, why) ->
                  assertThat(
                          fixture
                              .run(job.withTechnique(Job.Technique.LOCAL_ROUNDS, true), graph)
                              .stats()
                              .explanation()
                              .get("local-rounds"))
                      .startsWith("off")
                      .contains(why));
    }
  }

  @ParameterizedTest
  @EnumSource(Job.Delivery.class)
  void aVertexThatHasFinishedGetsNoMailUntilItHasRunAgain(Job.Delivery delivery) {
    try (EngineFixture fixture = new EngineFixture(1, 1, 2, delivery, false)) {
      assertThat(EngineFixture.values(fixture.run(Job.of(Deaf.class), "a b / a c")))
          .isEqualTo(Map.of("a", 0L, "b", 4L + 8, "c", 1L + 2 + 4 + 8));
    }
  }

  @Test
  void pullsSkipVerticesThatHaveFinished() {
    try (EngineFixture fixture = new EngineFixture(2, 1, 1, Job.Delivery.PULL, false)) {
      Graph graph = ROADS.loadInto(fixture);
      Job search = Job.of(BreadthFirstSearch.class).withSource("0");
      Result on = fixture.run(search, graph);
      assertThat(count(on, Counter.PULLS_SKIPPED)).isGreaterThan(1_000_000);
      Result off = fixture.run(search.withTechnique(Job.Technique.EARLY_EXIT, false), graph);
      assertThat(count(off, Counter.PULLS_SKIPPED)).isZero();
      assertClose(on, off, 0);
    }
  }

  @Test
  void onlyChangedWordsArePostedAndOnlyTouchedOnesAreFetched() {
    try (EngineFixture fixture = rig(3, 3)) {
      Graph graph = ROADS.loadInto(fixture);
      Job ranks = Job.of(PageRank.class).withSource("0").withIterations(60);
      Result on = fixture.run(ranks, graph);
      Result off =
          fixture.run(
              ranks
                  .withTechnique(Job.Technique.CHANGES_ONLY, false)
                  .withTechnique(Job.Technique.SPARSE_INDEX, false),
              graph);
      assertClose(on, off, 1e-12);
      assertThat(count(off, Counter.WORDS_UNCHANGED)).isZero();
      assertThat(count(off, Counter.WORDS_UNTOUCHED)).isZero();
      assertThat(count(on, Counter.WORDS_UNCHANGED)).isGreaterThan(count(on, Counter.WORDS_POSTED));
      assertThat(count(on, Counter.WORDS_UNTOUCHED)).isGreaterThan(60 * graph.info().vertices());
    }
  }

  @Test
  void aSparseIndexServesWhereFewVerticesHaveInEdges() {
    try (EngineFixture fixture = rig(2, 2)) {
      Graph graph =
          fixture.load(
              IntStream.range(0, 9000)
                  .mapToObj(user -> user + " " + user * 31 % 90 * 100)
                  .collect(Collectors.joining("\n")),
              ReadOptions.defaults());
      Job ranks = Job.of(PageRank.class).withIterations(5);
      Result on = fixture.run(ranks, graph);
      assertThat(count(on, Counter.INDEXED_STEPS)).isEqualTo(5);
      assertClose(
          on, fixture.run(ranks.withTechnique(Job.Technique.SPARSE_INDEX, false), graph), 1e-12);
    }
  }

  @Test
  void startingLateHoldsMailBackAndFinishingEarlyMustBeAskedFor() {
    try (EngineFixture fixture = rig(2, 2)) {
      RandomGraph sample = RandomGraph.of(new Random(4), 3000, "");
      Graph graph = sample.loadInto(fixture);
      Result late =
          fixture.run(
              Job.of(SmallestLabel.class).withTechnique(Job.Technique.START_LATE, true), graph);
      assertThat(count(late, Counter.MAIL_HELD)).isPositive();
      assertThat(EngineFixture.values(late))
          .isEqualTo(EngineFixture.values(fixture.run(Job.of(SmallestLabel.class), graph)));

      Job ranks = Job.of(PageRank.class).withIterations(120);
      Result exact = fixture.run(ranks, graph);
      Result early = fixture.run(ranks.withTechnique(Job.Technique.FINISH_EARLY, true), graph);
      assertThat(count(exact, Counter.MAIL_REPEATED)).isZero();
      assertThat(count(early, Counter.MAIL_REPEATED)).isGreaterThan(10_000);
      assertClose(early, exact, 1e-4);
    }
  }

  @Test
  void aGraphForOneJobBuildsOnlyWhatThatRepays() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      String text =
          IntStream.range(0, 60_000)
              .mapToObj(
                  i ->
                      i % 2003
                          + " "
                          + Math.floorMod(RandomMessageProgram.mix(i), 2003)
                          + " "
                          + i % 9)
              .collect(Collectors.joining("\n"));
      Graph kept = fixture.load(text, ReadOptions.defaults());
      Map.of(
              Job.of(MatrixVectorProduct.class), "the edge array, as too few",
              Job.of(MatrixVectorProduct.class).withIterations(9).withLayout(Job.Layout.EDGES),
                  "the edge array, as asked",
              Job.of(PageRank.class).withIterations(9), "in-edges alone",
              Job.of(PageRank.class).withIterations(9).withLayout(Job.Layout.GRID), "a grid",
              Job.of(BreadthFirstSearch.class).withSource("0"), "out-edges alone")
          .forEach(
              (job, layout) -> {
                Graph graph =
                    fixture.cruet.load(
                        new ByteArrayInputStream(text.getBytes(UTF_8)),
                        "test",
                        ReadOptions.defaults().withOneJob(true));
                Result result = fixture.run(job, graph);
                assertThat(result.stats().explanation().get("layout")).contains(layout);
                assertClose(result, fixture.run(job.withLayout(Job.Layout.ADJACENCY), kept), 1e-12);
                graph.write(folder.resolve("once.cruet"));
                kept.write(folder.resolve("kept.cruet"));
                assertThat(folder.resolve("once.cruet"))
                    .hasSameBinaryContentAs(folder.resolve("kept.cruet"));
              });
      assertThat(
              fixture
                  .run(Job.of(MatrixVectorProduct.class).withLayout(Job.Layout.EDGES), kept)
                  .stats()
                  .explanation()
                  .get("layout"))
          .contains("sorted already");
      assertThatThrownBy(
              () ->
                  Job.of(PageRank.class)
                      .withLayout(Job.Layout.EDGES)
                      .withDelivery(Job.Delivery.PULL)
                      .check())
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aPartitionIsSplitAmongDescribedNodes() throws IOException {
    assumeTrue(Files.exists(Path.of("/proc/self/status")), "it needs Linux");
    for (String node : List.of("node0", "node1")) {
      Files.writeString(Files.createDirectory(folder.resolve(node)).resolve("cpulist"), "0-4095\n");
    }
    System.setProperty(NumaNodes.PROPERTY, folder.toString());
    try (EngineFixture fixture = EngineFixture.plain()) {
      Graph graph = ROADS.loadInto(fixture);
      Job ranks = Job.of(PageRank.class).withIterations(5);
      Result split = fixture.run(ranks, graph);
      assertThat(count(split, Counter.NUMA_STEPS)).isEqualTo(6);
      assertClose(split, fixture.run(ranks.withTechnique(Job.Technique.NUMA, false), graph), 1e-12);
    } finally {
      System.clearProperty(NumaNodes.PROPERTY);
    }
  }

  @Test
  void trianglesAreCountedBeyondTheHubsToo() {
    Random random = new Random(3);
    List<RandomGraph.Edge> edges =
        IntStream.range(0, 50_000)
            .mapToObj(
                i ->
                    new RandomGraph.Edge(
                        "" + i / 5, "" + (i / 5 + random.nextInt(-6, 7) + 10_000) % 10_000, 1))
            .toList();
    Map<String, Set<String>> out = new HashMap<>();
    Map<String, Set<String>> near = new HashMap<>();
    for (RandomGraph.Edge edge : edges) {
      if (!edge.source().equals(edge.target())) {
        out.computeIfAbsent(edge.source(), name -> new HashSet<>()).add(edge.target());
        near.computeIfAbsent(edge.source(), name -> new HashSet<>()).add(edge.target());
        near.computeIfAbsent(edge.target(), name -> new HashSet<>()).add(edge.source());
      }
    }
    ToLongBiFunction<String, Map<String, Set<String>>> among =
        (name, links) ->
            near.get(name).stream()
                .flatMap(far -> links.getOrDefault(far, Set.of()).stream())
                .filter(near.get(name)::contains)
                .count();
    try (EngineFixture fixture = rig(1, 2)) {
      Graph graph = new RandomGraph(edges, true, List.of()).loadInto(fixture);
      assertThat(fixture.run(Job.of(Triangles.class), graph))
          .hasSize(10_000)
          .allMatch(row -> row.longValue() == among.applyAsLong(row.name(), near) / 2);
      assertThat(fixture.run(Job.of(LocalClustering.class), graph))
          .hasSize(10_000)
          .allMatch(
              row ->
                  Math.round(
                          row.doubleValue()
                              * near.get(row.name()).size()
                              * (near.get(row.name()).size() - 1))
                      == among.applyAsLong(row.name(), out));
    }
  }
}
