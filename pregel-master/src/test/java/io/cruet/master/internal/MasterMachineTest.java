package io.cruet.master.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.LongAggregator;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Tactics;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.Totals;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MasterMachineTest {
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

  private MasterMachine machine;
  private Directive last;

  /** Brings a job on the workers a and b to superstep 0. */
  private void start(int lastSuperstep, boolean recovers) {
    Cursor cursor = new Cursor(new Cursor.GraphFacts(6, 1, true, 1, null, null));
    machine =
        new MasterMachine(
            new MasterProgram(
                new ProgramInstance(Counting.class).attach(Map.of(), cursor),
                cursor,
                lastSuperstep,
                recovers,
                false),
            new Seating(new Scale(id -> id, 6, 1), 0, 1, false, Tactics.AUTO),
            step -> step,
            recovers,
            new Recorder(Timeline.EMPTY));
    meet("a", "b");
    step(1, 1);
  }

  private List<MasterMachine.Action> actions() {
    List<MasterMachine.Action> actions =
        Stream.generate(machine::nextAction).takeWhile(Objects::nonNull).toList();
    actions.forEach(
        action ->
            last = action instanceof MasterMachine.Action.Post post ? post.directive() : last);
    return actions;
  }

  private List<MasterMachine.Action> meet(String... workers) {
    machine.meet(new Members(List.of(workers), Set.of()));
    return actions();
  }

  private static Totals totals(long fresh, long running) {
    return new Totals(List.of(fresh, running), List.of());
  }

  private Report done(String worker, long added, long awake) {
    return new Report.Done(
        worker,
        last.step().superstep(),
        last.seats().stream()
            .filter(seat -> seat.worker().equals(worker))
            .map(
                seat ->
                    new Report.Outcome(
                        seat.partition(),
                        seat.attempt(),
                        awake,
                        0,
                        OptionalLong.empty(),
                        1,
                        new Effort(),
                        seat.isAnnex() ? Totals.NONE : totals(added, added),
                        null,
                        null))
            .toList(),
        0,
        1,
        0);
  }

  private Step step(long added, long awake) {
    last.seats().stream()
        .map(Seat::worker)
        .distinct()
        .map(worker -> done(worker, added, awake))
        .toList()
        .forEach(machine::accept);
    actions();
    return last.step();
  }

  @Test
  void theBarrierWaitsForEveryWorkerAndIgnoresOtherReports() {
    start(-1, true);
    Stream.of(
            done("a", 5, 1),
            done("a", 50, 1),
            done("stranger", 50, 1),
            new Report.Failed("stranger", new IllegalStateException()))
        .forEach(machine::accept);
    assertThat(actions()).isEmpty();
    machine.accept(done("b", 5, 0));
    actions();
    assertThat(last.step().superstep()).isEqualTo(1);
    assertThat(last.step().totals()).isEqualTo(totals(10, 12));
  }

  @Test
  void aQuietSuperstepEndsTheJobUnlessAPhaseStarts() {
    start(-1, true);
    assertThat(step(50, 0)).extracting(Step::phase, Step::wake).containsExactly(1, Step.Wake.ALL);
    assertThat(step(0, 0).kind()).isEqualTo(Step.Kind.PUBLISH);
    step(0, 0);
    assertThat(machine.hasEnded()).isTrue();
    assertThat(machine.commit().tally().converged()).isTrue();
  }

  @Test
  void aJobThatReachesItsCapHasNotConverged() {
    start(0, true);
    assertThat(step(0, 1).kind()).isEqualTo(Step.Kind.PUBLISH);
    assertThat(machine.commit().tally().converged()).isFalse();
  }

  @Test
  void aFailureEndsTheJob() {
    start(-1, true);
    assertThatThrownBy(
            () -> machine.accept(new Report.Failed("a", new IllegalStateException("broken"))))
        .hasMessage("broken");
    assertThatThrownBy(() -> step(-1, 1)).hasMessage("below zero");
  }

  @Test
  void aLostWorkerIsFencedBeforeItsSeatsAloneAreGivenAway() {
    start(-1, true);
    Report late = done("a", 50, 1);
    List<Seat> before = last.seats();
    assertThat(meet("b"))
        .containsExactly(new MasterMachine.Action.Fence("a"), new MasterMachine.Action.Post(last));
    assertThat(last.seats())
        .containsExactly(before.get(0).givenTo("b", last.number()), before.get(1), before.get(2));
    machine.accept(late);
    assertThat(step(1, 1).totals()).isEqualTo(totals(2, 4));
    assertThat(machine.commit().tally().recoveries()).isEqualTo(1);
  }

  @Test
  void workersJoinAndLeaveAtTheNextBarrier() {
    start(-1, true);
    machine.meet(new Members(List.of("a", "b", "c", "d"), Set.of("a")));
    assertThat(actions()).isEmpty();
    step(0, 1);
    assertThat(last.seats()).extracting(Seat::worker).containsExactly("b", "c", "d", "d");
    assertThat(meet("b", "c", "d")).isEmpty();
  }

  @Test
  void aPartitionThatKeepsLosingWorkersFailsTheJob() {
    start(-1, true);
    meet();
    assertThat(machine.isStalled()).isTrue();
    meet("c");
    meet("d");
    assertThatThrownBy(() -> meet("e"))
        .hasMessageContaining(
            "3 workers in a row were lost while they ran partition 0 in superstep 0");
  }

  @Test
  void withNoRecoveryALossFailsTheJob() {
    start(-1, false);
    assertThatThrownBy(() -> meet("b")).hasMessageContaining("worker a was lost");
  }
}
