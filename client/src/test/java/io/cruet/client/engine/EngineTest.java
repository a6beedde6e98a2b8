package io.cruet.client.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.JobStats;
import io.cruet.client.Result;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.client.support.EngineFixture;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.generate.GeneratedEdges;
import io.cruet.graph.internal.generate.GraphGenerators;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.Store;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
  private final EngineFixture fixture = EngineFixture.plain();

  @AfterEach
  void close() {
    fixture.close();
  }

  private static String generated(GeneratedEdges edges) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    edges.write(text, ' ', 9, 1, Progress.NONE);
    return text.toString(UTF_8);
  }

  @Test
  void aSearchPushesItsSparseStepsAndPullsItsDenseOnes() throws IOException {
    JobStats stats =
        fixture
            .run(
                Job.of(BreadthFirstSearch.class).withSource("500"),
                generated(GraphGenerators.powerLaw(20_000, 200_000, 2.2, 1)))
            .stats();
    assertThat(stats.pulledSupersteps()).isBetween(1, stats.supersteps() - 3);
  }

  @Test
  void rangesAreBalancedByWhatIsAskedFor() throws IOException {
    Graph graph =
        fixture.load(
            generated(GraphGenerators.powerLaw(20_000, 200_000, 2.5, 1)), ReadOptions.defaults());
    for (double[] weights : new double[][] {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}, {8, 2, 1}}) {
      Job job =
          Job.of(PageRank.class)
              .withIterations(1)
              .withPartitions(4)
              .withBalance(weights[0], weights[1], weights[2]);
      double share =
          (weights[0] * graph.info().vertices() + (weights[1] + weights[2]) * graph.info().edges())
              / 4;
      assertThat(fixture.cruet.run(job, graph).stats().partitions())
          .hasSize(4)
          .allSatisfy(
              part ->
                  assertThat(
                          weights[0] * part.vertices()
                              + weights[1] * part.inEdges()
                              + weights[2] * part.edges())
                      .isCloseTo(share, withinPercentage(1)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PUSH", "PULL"})
  @Tag("heap")
  void aPrimitiveProgramAllocatesNothingForAVertexOrAMessage(Job.Delivery delivery)
      throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (EngineFixture alone = new EngineFixture(1, 1, 2, delivery, false)) {
      Graph graph = alone.load(generated(GraphGenerators.road(200, 0, 1)), ReadOptions.defaults());
      List<Long> allocated = new ArrayList<>();
      alone.cruet.setProgress(
          (activity, done, total) -> allocated.add(threads.getCurrentThreadAllocatedBytes()));
      alone.run(Job.of(PageRank.class).withIterations(20), graph);
      assertThat((allocated.get(20) - allocated.get(10)) / 10).isLessThan(graph.info().vertices());
    }
  }

  @Test
  @Tag("heap")
  void readingAllocatesNothingForALine() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int lines = 2_000_000;
    byte[] text = "ann bob 0.5\nzoë 7 2\n".repeat(lines / 2).getBytes(UTF_8);
    try (Cruet alone = Cruet.embedded(1)) {
      long[] read = new long[1];
      alone.setProgress(
          (activity, done, total) ->
              read[0] = read[0] == 0 ? threads.getCurrentThreadAllocatedBytes() : read[0]);
      long before = threads.getCurrentThreadAllocatedBytes();
      alone.load(new ByteArrayInputStream(text), "text", ReadOptions.defaults());
      assertThat((read[0] - before) / lines)
          .as("bytes for a line, its place in the store included")
          .isLessThan(16);
    }
  }

  static class Flood extends LongVertex {
    @Override
    public LongCombiner combiner() {
      return LongCombiner.SUM;
    }

    @Override
    public void compute(LongMessages messages) {
      for (int i = 0; superstep() == 0 && outDegree() > 0 && i < 10_000; i++) {
        sendTo(outNeighbor(0), 1);
      }
      setValue(messages.hasNext() ? messages.next() : 0);
      voteToHalt();
    }
  }

  @Test
  void mailIsCombinedBeforeItIsPosted() {
    try (Cruet small =
        new EmbeddedSession(Store.local(1 << 20), ClockCache.borrowing(0), 2, 1, JobSpecs.ACCESS)) {
      byte[] star =
          IntStream.rangeClosed(1, 1000)
              .mapToObj(leaf -> leaf + " 0\n")
              .collect(Collectors.joining())
              .getBytes(UTF_8);
      Graph graph = small.load(new ByteArrayInputStream(star), "star", ReadOptions.defaults());
      assertThat(small.run(Job.of(Flood.class).withPartitions(3), graph).row("0").value())
          .isEqualTo(10_000_000L);
    }
  }

  static class Edges extends Vertex<String, String> {
    @Override
    public void compute(Iterable<String> messages) {
      double out = IntStream.range(0, outDegree()).mapToDouble(this::outWeight).sum();
      double in = IntStream.range(0, inDegree()).mapToDouble(this::inWeight).sum();
      if (superstep() == 0) {
        setValue(out + "/" + in);
        IntStream.range(0, inDegree()).forEach(edge -> sendTo(inNeighbor(edge), name()));
      }
      messages.forEach(message -> setValue(value() + " " + message));
      voteToHalt();
    }
  }

  @Test
  void aVertexCanWalkItsEdgesBothWays() {
    assertThat(EngineFixture.values(fixture.run(Job.of(Edges.class), "a c 1 / b c 2.5 / c d 4")))
        .containsExactly(
            entry("a", "1.0/0.0 c"),
            entry("b", "2.5/0.0 c"),
            entry("c", "4.0/3.5 d"),
            entry("d", "0.0/4.0"));
  }

  static class Endless extends LongVertex {
    @Override
    public void compute(LongMessages messages) {
      setValue(superstep());
    }
  }

  @Test
  void iterationsCapAProgramThatHasNoSuchParameter() {
    Result result = fixture.run(Job.of(Endless.class).withIterations(3), "1 2");
    assertThat(result.row("1").value()).isEqualTo(3L);
    assertThat(result.stats().converged()).isFalse();
  }
}
