package io.cruet.worker.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WorkerTest {
  private final List<String> calls = new ArrayList<>();
  private final Worker worker = new Worker("w", plan -> new Scripted());

  /** Stays awake in superstep 0, halts in 1, and throws in 2. */
  private final class Scripted implements Worker.Assignment {
    @Override
    public List<Row> initialize() {
      calls.add("initialize");
      return List.of();
    }

    @Override
    public List<Report.Outcome> superstep(Directive.Go go) {
      calls.add("superstep " + Objects.checkIndex(go.superstep(), 2) + " while " + worker.state());
      return List.of(new Report.Outcome(0, 1 - go.superstep(), 0, OptionalLong.empty(), 0, null));
    }

    @Override
    public Totals takePartials() {
      return Totals.NONE;
    }

    @Override
    public void publish(Directive.Terminate terminate) {
      calls.add("publish");
    }

    @Override
    public long prepareNanos() {
      return 0;
    }

    @Override
    public void close() {
      calls.add("close");
    }
  }

  private static Directive go(int superstep) {
    return new Directive.Go(
        2 + superstep, superstep, 0, 0, Directive.Wake.NONE, Totals.NONE, List.of());
  }

  private Worker.State after(Directive directive) {
    worker.obey(directive);
    return worker.state();
  }

  @Test
  void aJobTakesTheWorkerThroughItsStatesAndBack() {
    assertThat(
            Stream.of(
                    new Directive.Initialize(1, null),
                    go(0),
                    go(1),
                    new Directive.Terminate(4, true, Totals.NONE, List.of()))
                .map(this::after))
        .containsExactly(
            Worker.State.READY, Worker.State.DONE, Worker.State.HALTED, Worker.State.WAITING);
    assertThat(calls)
        .containsExactly(
            "initialize",
            "superstep 0 while RUNNING",
            "superstep 1 while RUNNING",
            "publish",
            "close");
  }

  @Test
  void aRepeatedDirectiveIsObeyedOnce() {
    worker.obey(new Directive.Initialize(1, null));
    assertThat(worker.obey(go(0))).isSameAs(worker.obey(go(0)));
    assertThat(calls).hasSize(2);
  }

  @Test
  void aFailureIsReportedAndTheWorkerLivesOn() {
    worker.obey(new Directive.Initialize(1, null));
    assertThat(worker.obey(go(2))).isInstanceOf(Report.Failed.class);
    assertThat(after(new Directive.Terminate(5, false, Totals.NONE, List.of())))
        .isEqualTo(Worker.State.WAITING);
    assertThat(calls).containsExactly("initialize", "close");
  }

  @Test
  void aDirectiveOutOfTurnIsRefused() {
    assertThat(((Report.Failed) worker.obey(go(0))).failure())
        .hasMessage("worker w cannot obey Go in state WAITING");
  }
}
