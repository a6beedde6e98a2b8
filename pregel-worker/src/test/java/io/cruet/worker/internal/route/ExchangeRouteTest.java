package io.cruet.worker.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.SteppedJob;
import io.cruet.worker.internal.Wave;
import io.cruet.worker.internal.Wave.Option;
import io.cruet.worker.internal.exchange.RowContents;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExchangeRouteTest {
  private static final ExecutionStrategy PUSH = ExecutionStrategy.AUTO.with(Delivery.PUSH);
  private static final ExecutionStrategy PULL = ExecutionStrategy.AUTO.with(Delivery.PULL);

  /** On three threads the larger partition pushes through the outboxes, and on one directly. */
  @ParameterizedTest
  @CsvSource({"1, 4096", "1, 5001", "3, 8192", "3, 8001"})
  void aRowHasOnlyTheMessagesThatLeaveItsPartition(int threads, int cut) {
    Wave wave = Wave.of(9000, 2);
    try (LocalGraph graph = LocalGraph.random(9000, 45_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PUSH, threads, false, cut)) {
      job.step();
      assertThat(job.rows())
          .containsExactly(
              rowOf(graph.edges().stream().filter(e -> e.source() < cut && e.target() >= cut)),
              rowOf(graph.edges().stream().filter(e -> e.source() >= cut && e.target() < cut)));
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  private static RowContents rowOf(Stream<LocalGraph.Edge> edges) {
    return new RowContents(
        edges.collect(
            Collectors.toMap(
                LocalGraph.Edge::target, edge -> Wave.wordOf(edge.source(), 0), Long::sum)),
        List.of());
  }

  @Test
  void aPartitionThatSendsNothingWritesNoRow() {
    try (LocalGraph graph = LocalGraph.random(1000, 5000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, Wave.of(100, 1), PUSH, 1, true, 300, 600)) {
      job.step();
      assertThat(job.rows()).hasSize(1);
      job.step();
      assertThat(job.rows()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void denseBroadcastsAreWrittenForEachSenderAndNotForEachEdge(Direction direction) {
    Wave wave = direction == Direction.IN ? Wave.of(5000, 3, Option.INWARD) : Wave.of(5000, 3);
    try (LocalGraph graph = LocalGraph.random(5000, 20_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PULL, 2, false, 1000, 4100)) {
      job.step();
      assertThat(job.rows()).hasSize(3).containsOnly(new RowContents(Map.of(), List.of(direction)));
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @Test
  void aVersionedLonePartitionWritesItsBroadcastsForANewAttemptToPull() {
    Wave wave = Wave.of(5000, 4, Option.WEIGHTED, Option.ODD_FINISH);
    try (LocalGraph graph = LocalGraph.random(5000, 20_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PULL, 2, true)) {
      job.step();
      job.step();
      assertThat(job.rows()).containsExactly(new RowContents(Map.of(), List.of(Direction.OUT)));
      job.reassign(2222);
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @Test
  void onePartitionMayPushWhileAnotherIsPulledFrom() {
    Wave wave = Wave.of(2020, 3);
    try (LocalGraph graph = LocalGraph.random(5000, 20_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, ExecutionStrategy.AUTO, 2, false, 2000)) {
      job.step();
      assertThat(job.rows())
          .extracting(RowContents::broadcasts)
          .containsExactly(List.of(Direction.OUT), List.of());
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }
}
