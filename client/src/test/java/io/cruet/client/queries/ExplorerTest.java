package io.cruet.client.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.apps.PageRank;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.graph.CacheCounts;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Explorer;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.Queries;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.Search;
import io.cruet.graph.VertexHandle;
import io.cruet.graph.VertexView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplorerTest {
  private static final PropertyInfo SCORE = PropertyInfo.ofVertices("score", PropertyType.DOUBLE);
  private static final CacheOptions SMALL =
      CacheOptions.defaults().withBlockBytes(64).withCapacity(2048);

  private final EngineFixture fixture = EngineFixture.plain();
  private final Graph chain =
      fixture.load(
          IntStream.range(0, 999)
              .mapToObj(i -> i + " " + (i + 1))
              .collect(Collectors.joining("\n")),
          ReadOptions.defaults());

  @AfterEach
  void close() {
    fixture.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void handlesShowTheEdgesAndPropertiesBehaveLikeArraysUnderEveryOption(int bits) {
    Random random = new Random(bits);
    RandomGraph sample = RandomGraph.of(random, 400, "v");
    Graph graph = sample.loadInto(fixture);
    Explorer explorer =
        graph.explore(
            SMALL
                .withReadCaching((bits & 1) == 0)
                .withWriteBack((bits & 2) != 0)
                .withPrefetch((bits & 4) == 0));
    List<RandomGraph.Edge> out = new ArrayList<>();
    List<RandomGraph.Edge> in = new ArrayList<>();
    long[] model = new long[sample.names().size()];
    Arrays.fill(model, Long.MIN_VALUE);
    try (var counts =
            explorer.writableProperty(PropertyInfo.ofVertices("count", PropertyType.LONG));
        var costs = explorer.writableProperty(PropertyInfo.ofEdges("cost", PropertyType.DOUBLE));
        VertexHandle far = explorer.vertex(0)) {
      for (VertexHandle vertex : explorer.writingRange(0, model.length)) {
        assertThat(explorer.idOf(vertex.name())).isEqualTo(vertex.id());
        for (int edge = 0; edge < vertex.outDegree(); edge++) {
          out.add(
              new RandomGraph.Edge(
                  vertex.name(),
                  far.moveTo(vertex.outNeighbor(edge)).name(),
                  vertex.outWeight(edge)));
          vertex.setDouble(costs, edge, -vertex.outWeight(edge));
        }
        IntStream.range(0, vertex.inDegree())
            .forEach(
                edge ->
                    in.add(
                        new RandomGraph.Edge(
                            far.moveTo(vertex.inNeighbor(edge)).name(),
                            vertex.name(),
                            vertex.inWeight(edge))));
      }
      random
          .ints(2000, 0, model.length)
          .forEach(
              id -> {
                assertThat(far.moveTo(id).getLong(counts)).isEqualTo(model[id]);
                model[id] = random.nextInt();
                far.setLong(counts, model[id]);
              });
    }
    assertThat(List.of(out, in))
        .allSatisfy(edges -> assertThat(edges).containsExactlyInAnyOrderElementsOf(sample.arcs()));
    Explorer other = graph.explore();
    var counts = other.property("count");
    var costs = other.property("cost");
    for (VertexView vertex : other.range(0, model.length)) {
      assertThat(vertex.getLong(counts)).isEqualTo(model[(int) vertex.id()]);
      IntStream.range(0, vertex.outDegree())
          .forEach(
              edge -> assertThat(vertex.getDouble(costs, edge)).isEqualTo(-vertex.outWeight(edge)));
    }
    assertThat(explorer.cacheCounts().bytes()).isLessThanOrEqualTo((bits & 1) == 0 ? 2048 : 0);
  }

  @Test
  void anotherClientSeesAWriteOnceItIsInTheStoreAndHasBeenReadAgain() {
    Explorer writer = chain.explore(SMALL.withWriteBack(true));
    var written = writer.writableProperty(SCORE);
    Explorer caching = chain.explore();
    var cached = caching.property("score");
    Explorer direct = chain.explore(SMALL.withReadCaching(false));
    var uncached = direct.property("score");
    VertexHandle mine = writer.vertex(5);
    VertexHandle theirs = caching.vertex(5);
    assertThat(theirs.get(cached)).isNull();
    mine.setDouble(written, 1);
    assertThat(mine.get(written)).isEqualTo(1.0);
    assertThat(direct.vertex(5).get(uncached)).as("while it waits in the writer's cache").isNull();
    mine.forceWrite(written);
    assertThat(direct.vertex(5).get(uncached)).isEqualTo(1.0);
    assertThat(caching.queries().vertex("5").properties()).containsEntry("score", 1.0);
    assertThat(theirs.get(cached)).as("from the reader's cache").isNull();
    theirs.forceRead(cached);
    assertThat(theirs.get(cached)).isEqualTo(1.0);
    mine.setDouble(written, 2);
    written.flush();
    cached.refresh();
    assertThat(caching.vertex(5).get(cached)).isEqualTo(2.0);
  }

  @Test
  void byDefaultAWriteGoesToTheStoreAtOnceAndAColumnHasOneWriter() {
    Explorer first = chain.explore();
    Explorer second = chain.explore();
    var score = first.writableProperty(SCORE);
    first.vertex(3).setDouble(score, -4);
    first.vertex(4).setDouble(score, -2);
    assertThat(second.queries().top("score", 5, Search.defaults()))
        .containsExactly(new Queries.Ranked("4", -2.0), new Queries.Ranked("3", -4.0));
    assertThatThrownBy(() -> second.writableProperty(SCORE))
        .hasMessageContaining("is writing the property 'score'");
    assertThatThrownBy(() -> fixture.run(Job.of(PageRank.class).withResultSavedAs("score"), chain))
        .hasMessageContaining("is writing the property");
    assertThatThrownBy(() -> second.vertex(1).setDouble(second.property("score"), 1))
        .hasMessageContaining("open for reading");
    assertThatThrownBy(() -> first.vertex(1).getLong(score))
        .hasMessageContaining("needs whole numbers");
    score.close();
    second.dropProperty("score");
    assertThat(chain.properties()).isEmpty();
  }

  @Test
  void prefetchTurnsAScansMissesIntoHitsAndPinningEverythingIsAClearError() {
    List<CacheCounts> counts =
        Stream.of(true, false)
            .map(
                on -> {
                  Explorer explorer = chain.explore(SMALL.withPrefetch(on));
                  explorer.range(0, 1000).forEach(VertexView::id);
                  return explorer.cacheCounts();
                })
            .toList();
    assertThat(counts)
        .map(each -> List.of(each.hits(), each.misses()))
        .containsExactly(List.of(123L, 2L), List.of(0L, 125L));
    Explorer explorer = chain.explore(SMALL);
    List<VertexHandle> handles =
        IntStream.range(0, 32).mapToObj(block -> explorer.vertex(8L * block)).toList();
    assertThatThrownBy(() -> explorer.vertex(999))
        .hasMessageContaining("all 32 blocks in its 2048 bytes are pinned; close some handles");
    handles.get(0).close();
    assertThat(explorer.vertex(999).id()).isEqualTo(999);
  }
}
