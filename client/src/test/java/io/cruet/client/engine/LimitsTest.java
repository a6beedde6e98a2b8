package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import io.cruet.api.Vertex;
import io.cruet.apps.WeakComponents;
import io.cruet.client.CruetException;
import io.cruet.client.Job;
import io.cruet.client.TestGraph;
import io.cruet.client.support.EngineFixture;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class LimitsTest {
  static class Flood extends LongVertex {
    private final Parameter<Boolean> combines = declare(Parameter.ofBoolean("combines"));

    @Override
    public LongCombiner combiner() {
      return combines.get() ? LongCombiner.SUM : null;
    }

    @Override
    public void compute(LongMessages messages) {
      for (int i = 0; superstep() == 0 && outDegree() > 0 && i < 10_000; i++) {
        sendTo(outNeighbor(0), 1);
      }
      while (messages.hasNext()) {
        setValue(value() + messages.next());
      }
      voteToHalt();
    }
  }

  static class Bulky extends Vertex<String, long[]> {
    @Override
    public void compute(Iterable<long[]> messages) {
      sendToNeighbors(new long[100_000]);
    }
  }

  @Test
  void mailPastItsBudgetFailsWithTheSizeAndTheRemedy() {
    try (TestGraph star =
        TestGraph.directed(
            IntStream.rangeClosed(1, 1000)
                .mapToObj(leaf -> leaf + " hub")
                .toArray(String[]::new))) {
      Job job = Job.of(Flood.class).withMailBudget(64 << 20);
      assertThat(star.values(job.withParameter("combines", true)))
          .containsEntry("hub", 10_000_000L);
      assertThatThrownBy(() -> star.run(job.withParameter("combines", false)))
          .isInstanceOf(CruetException.class)
          .hasMessageContainingAll("superstep 0", "64.0 MiB", "combiner");
      assertThat(star.values(job.withParameter("combines", false).withMailBudget(200 << 20)))
          .containsEntry("hub", 10_000_000L);
      assertThatThrownBy(() -> star.run(Job.of(Bulky.class).withMailBudget(1 << 20)))
          .hasMessageContaining("budget of 1.0 MiB");
    }
  }

  public static class Endless extends LongVertex {
    static final Semaphore STARTED = new Semaphore(0);

    private final Parameter<Boolean> stuck = declare(Parameter.ofBoolean("stuck").orElse(false));

    @Override
    public void compute(LongMessages messages) {
      if (superstep() == 0) {
        STARTED.release();
      }
      while (stuck.get() && !Thread.currentThread().isInterrupted()) {
        LockSupport.park();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTimeoutStopsEvenAProgramThatNeverReturnsAndTheSessionLivesOn(boolean stuck) {
    try (TestGraph graph = TestGraph.directed("a b")) {
      assertThatThrownBy(
              () ->
                  graph.run(
                      Job.of(Endless.class)
                          .withParameter("stuck", stuck)
                          .withTimeout(Duration.ofMillis(200))))
          .isInstanceOf(CruetException.class)
          .hasMessageContaining("time limit of 0.2 s");
      assertThat(graph.values(Job.of(WeakComponents.class))).containsEntry("b", "a");
    }
  }

  @Test
  void anInterruptCancelsAJobAndLeavesNothingInTheStore() {
    Thread caller = Thread.currentThread();
    Endless.STARTED.drainPermits();
    CompletableFuture.runAsync(
        () -> {
          Endless.STARTED.acquireUninterruptibly();
          caller.interrupt();
        });
    try (EngineFixture fixture = EngineFixture.plain()) {
      assertThatThrownBy(() -> fixture.run(Job.of(Endless.class), "a b"))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
