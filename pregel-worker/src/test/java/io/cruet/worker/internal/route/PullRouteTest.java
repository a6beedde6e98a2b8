package io.cruet.worker.internal.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.worker.internal.LocalGraph;
import io.cruet.worker.internal.LocalGraph.Storage;
import io.cruet.worker.internal.SteppedJob;
import io.cruet.worker.internal.Wave;
import io.cruet.worker.internal.Wave.Option;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PullRouteTest {
  private static final ExecutionStrategy PULL = ExecutionStrategy.AUTO.with(Delivery.PULL);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aPullByALonePartitionWritesNoRow(int threads) {
    Wave wave = Wave.of(5000, 3);
    try (LocalGraph graph = LocalGraph.random(5000, 20_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, PULL, threads, false)) {
      for (int hop = 0; hop < wave.hops(); hop++) {
        job.step();
        assertThat(job.count(Counter.PULLED_STEPS)).isOne();
        assertThat(job.count(Counter.PUSHED_STEPS)).isZero();
        assertThat(job.rows()).isEmpty();
      }
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  /** The buffer and the table change places, so each is used again two supersteps later. */
  @ParameterizedTest
  @EnumSource(Option.class)
  void aBroadcastIsPulledOnlyInTheNextSuperstep(Option option) {
    Wave wave = Wave.of(300, 6, option);
    try (LocalGraph graph = LocalGraph.random(5000, 8000, Storage.TINY_BLOCKS);
        SteppedJob job = new SteppedJob(graph, wave, PULL, 2, false)) {
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }

  @Test
  void aWaveIsPushedWhileItIsSmallAndPulledOnceItIsLarge() {
    Wave wave = Wave.of(5, 7);
    try (LocalGraph graph = LocalGraph.random(5000, 25_000, Storage.KEPT);
        SteppedJob job = new SteppedJob(graph, wave, ExecutionStrategy.AUTO, 2, false)) {
      List<Long> pulled = new ArrayList<>();
      for (int hop = 0; hop < wave.hops(); hop++) {
        job.step();
        pulled.add(job.count(Counter.PULLED_STEPS));
      }
      assertThat(pulled).startsWith(0L).endsWith(1L).isSorted();
      assertThat(job.finish()).isEqualTo(wave.expectedOn(graph));
    }
  }
}
