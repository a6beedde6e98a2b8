package io.cruet.master.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.LongAggregator;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Totals;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MasterMachineTest {
  private static final List<String> WORKERS = List.of("a", "b");

  static class Counting extends LongVertex {
    final LongAggregator fresh = declare(LongAggregator.sum("fresh"));
    final LongAggregator running = declare(LongAggregator.sum("running").persistent());

    @Override
    public void compute(LongMessages messages) {}

    @Override
    public void betweenSupersteps(Master master) {
      if (fresh.get() == 100) {
        master.nextPhase();
      } else if (fresh.get() < 0) {
        master.fail("below zero");
      }
    }
  }

  private static MasterMachine ready(int lastSuperstep) {
    Plan plan =
        new Plan(
            "job",
            "graph",
            "Counting",
            Map.of(),
            List.of(new Range(0, 1), new Range(1, 2)),
            WORKERS,
            Plan.Delivery.AUTO,
            0,
            "");
    Cursor cursor = new Cursor(new Cursor.GraphFacts(2, 1, true, 1, null, null));
    MasterMachine machine =
        new MasterMachine(
            plan,
            WORKERS,
            new ProgramInstance(Counting.class).attach(Map.of(), cursor),
            cursor,
            lastSuperstep);
    assertThat(machine.issue()).isEqualTo(new Directive.Initialize(1, plan));
    WORKERS.forEach(worker -> machine.accept(new Report.Ready(worker, 1, totals(1, 1), List.of())));
    return machine;
  }

  private static Totals totals(long fresh, long running) {
    return new Totals(List.of(fresh, running), List.of());
  }

  private static Report done(String worker, long number, long added, long awake) {
    return new Report.Done(
        worker,
        number,
        totals(added, added),
        List.of(
            new Report.Outcome(WORKERS.indexOf(worker), awake, 0, OptionalLong.empty(), 1, null)));
  }

  private static Directive afterSuperstep(MasterMachine machine, long added, long awake) {
    long number = machine.issue().number();
    WORKERS.forEach(worker -> machine.accept(done(worker, number, added, awake)));
    return machine.issue();
  }

  @Test
  void theBarrierWaitsForEveryWorkerAndIgnoresOtherReports() {
    MasterMachine machine = ready(-1);
    machine.issue();
    Stream.of(
            done("a", 2, 5, 1),
            done("a", 2, 50, 1),
            done("b", 1, 50, 1),
            done("stranger", 2, 50, 1))
        .forEach(machine::accept);
    assertThat(machine.state()).isEqualTo(MasterMachine.State.CLEAR);
    assertThatThrownBy(machine::issue).hasMessageContaining("no directive is due");
    machine.accept(done("b", 2, 5, 0));
    assertThat(machine.issue())
        .isEqualTo(new Directive.Go(3, 1, 0, 0, Directive.Wake.NONE, totals(10, 12), List.of()));
  }

  @Test
  void aQuietSuperstepEndsTheJob() {
    MasterMachine machine = ready(-1);
    assertThat(afterSuperstep(machine, 0, 0))
        .isEqualTo(new Directive.Terminate(3, true, totals(0, 2), List.of()));
    WORKERS.forEach(worker -> machine.accept(new Report.Terminated(worker, 3, 0)));
    assertThat(machine.state()).isEqualTo(MasterMachine.State.ENDED);
    assertThat(machine.tally().converged()).isTrue();
  }

  @Test
  void aNewPhaseWakesAQuietJob() {
    assertThat(afterSuperstep(ready(-1), 50, 0))
        .isEqualTo(new Directive.Go(3, 1, 1, 0, Directive.Wake.ALL, totals(100, 102), List.of()));
  }

  @Test
  void aJobThatReachesItsCapHasNotConverged() {
    MasterMachine machine = ready(0);
    assertThat(afterSuperstep(machine, 0, 1)).isInstanceOf(Directive.Terminate.class);
    assertThat(machine.tally().converged()).isFalse();
  }

  @Test
  void aFailureEndsTheJobWithNoResult() {
    MasterMachine machine = ready(-1);
    machine.issue();
    machine.accept(new Report.Failed("a", 2, new IllegalStateException("broken")));
    machine.accept(done("b", 2, 0, 1));
    assertThat(((Directive.Terminate) machine.issue()).publish()).isFalse();
    assertThat(machine.failure().orElseThrow()).hasMessage("broken");

    MasterMachine refusing = ready(-1);
    assertThat(((Directive.Terminate) afterSuperstep(refusing, -1, 1)).publish()).isFalse();
    assertThat(refusing.failure().orElseThrow()).hasMessage("below zero");
  }
}
