package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.UniformGraphs;
import io.cruet.protocol.internal.WorkCounters.Counter;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sparse superstep starts on one thread, and shares out the rest if the vertices prove slow. */
class SlowComputeTest {
  private static final int SUPERSTEPS = 4;

  /**
   * One vertex in 50 stays awake and broadcasts. Every vertex hashes the supersteps in which it
   * runs, and its messages.
   */
  static class Slow extends LongVertex {
    private final Parameter<Long> nanos = declare(Parameter.ofLong("nanos"));
    private final LongField lastRun = declare(LongField.startingAt(-1));

    @Override
    public LongCombiner combiner() {
      return LongCombiner.SUM;
    }

    @Override
    public void compute(LongMessages messages) {
      if (lastRun.get() == superstep()) {
        throw new IllegalStateException("it has run twice in one superstep");
      }
      lastRun.set(superstep());
      setValue(31 * value() + superstep() + (messages.hasNext() ? messages.next() : 0));
      long end = System.nanoTime() + (superstep() == 0 ? 0 : nanos.get());
      while (System.nanoTime() - end < 0) {
        Thread.onSpinWait();
      }
      if (id() % 50 == 0 && superstep() < SUPERSTEPS - 1) {
        sendToNeighbors(id() + superstep());
        sendToInNeighbors(3 * id());
      } else {
        voteToHalt();
      }
    }
  }

  /** One thread never shares, so its run shows what is right. */
  @ParameterizedTest
  @CsvSource({"2, 1, AUTO", "4, 1, PUSH", "3, 2, AUTO"})
  void eachActiveVertexRunsExactlyOnce(int threads, int partitions, Job.Delivery delivery) {
    RandomGraph sample = UniformGraphs.of(new Random(threads), 9000, 12_000, true, () -> 1);
    try (EngineFixture single = new EngineFixture(1, 1, 1, delivery, false);
        EngineFixture shared = new EngineFixture(threads, 1, partitions, delivery, false)) {
      Result fast =
          single.run(Job.of(Slow.class).withParameter("nanos", 0), sample.loadInto(single));
      Result slow =
          shared.run(Job.of(Slow.class).withParameter("nanos", 40_000), sample.loadInto(shared));
      assertThat(slow.stats().pulledSupersteps()).isZero();
      assertThat(EngineFixture.count(slow, Counter.VERTICES_RUN))
          .isEqualTo(EngineFixture.count(fast, Counter.VERTICES_RUN));
      assertThat(EngineFixture.values(slow)).isEqualTo(EngineFixture.values(fast));
    }
  }
}
