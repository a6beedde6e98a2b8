package io.cruet.worker.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Layout;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.SteppedJob;
import io.cruet.worker.internal.Wave;
import io.cruet.worker.internal.Wave.Option;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EdgeArrayRouteTest {
  private static final ExecutionStrategy EDGES = ExecutionStrategy.AUTO.with(Layout.EDGES);

  @ParameterizedTest
  @EnumSource(Option.class)
  void messagesArriveThoughTheEdgesAreNeverSorted(Option option) {
    Wave wave = Wave.of(50, 4, option);
    try (LocalGraph graph = LocalGraph.random(5000, 20_000, Storage.ONE_JOB);
        SteppedJob job = new SteppedJob(graph, wave, EDGES, 3, false)) {
      for (int hop = 0; hop < wave.hops(); hop++) {
        job.step();
        assertThat(job.count(Counter.STREAMED_STEPS)).isOne();
        assertThat(job.rows()).isEmpty();
      }
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
      assertThat(Direction.values()).noneMatch(graph.stored().layouts()::isBuilt);
    }
  }

  @Test
  void eachPartitionSendsOnlyAlongTheEdgesOfItsOwnSenders() {
    Wave wave = Wave.of(9000, 3, Option.WEIGHTED);
    try (LocalGraph graph = LocalGraph.random(9000, 20_000, Storage.ONE_JOB);
        SteppedJob job = new SteppedJob(graph, wave, EDGES, 2, false, 70, 4200)) {
      job.step();
      assertThat(job.count(Counter.STREAMED_STEPS)).isEqualTo(3);
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @Test
  void aLongJobStreamsAtFirstAndThenSortsTheEdges() {
    Wave wave = Wave.of(5000, 8);
    try (LocalGraph graph = LocalGraph.random(5000, 15_000, Storage.ONE_JOB);
        SteppedJob job = new SteppedJob(graph, wave, ExecutionStrategy.AUTO, 2, false)) {
      job.step();
      assertThat(job.count(Counter.STREAMED_STEPS)).isOne();
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
      assertThat(Direction.values()).anyMatch(graph.stored().layouts()::isBuilt);
    }
  }
}
