package io.cruet.master.internal.barrier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.LongAggregator;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.master.internal.balance.PartitionAssigner;
import io.cruet.master.internal.balance.RangeWeigher;
import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkerReport;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MasterStateMachineTest {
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

  private MasterStateMachine machine;
  private Directive last;

  /** Brings a job on the workers a and b to superstep 0. */
  private void start(int lastSuperstep, boolean recovers) {
    Cursor cursor = new Cursor(new Cursor.GraphFacts(6, 1, true, 1, null, null));
    machine =
        new MasterStateMachine(
            new SuperstepSequencer(
                new ProgramInstance(Counting.class).attach(Map.of(), cursor),
                cursor,
                lastSuperstep,
                recovers,
                false),
            new PartitionAssigner(
                new RangeWeigher(id -> id, 6, 1), 0, 1, false, ExecutionStrategy.AUTO),
            step -> step,
            recovers,
            new TimelineRecorder(Timeline.EMPTY));
    updateMembers("a", "b");
    step(1, 1);
  }

  private List<MasterStateMachine.Action> actions() {
    List<MasterStateMachine.Action> actions =
        Stream.generate(machine::nextAction).takeWhile(Objects::nonNull).toList();
    actions.forEach(
        action ->
            last = action instanceof MasterStateMachine.Action.Post post ? post.directive() : last);
    return actions;
  }

  private List<MasterStateMachine.Action> updateMembers(String... workers) {
    machine.updateMembers(new WorkerSet(List.of(workers), Set.of()));
    return actions();
  }

  private static AggregatorValues totals(long fresh, long running) {
    return new AggregatorValues(List.of(fresh, running), List.of());
  }

  private WorkerReport done(String worker, long added, long awake) {
    return new WorkerReport.Done(
        worker,
        last.step().superstep(),
        last.attempts().stream()
            .filter(attempt -> attempt.worker().equals(worker))
            .map(
                attempt ->
                    new WorkerReport.Outcome(
                        attempt.partition(),
                        attempt.attempt(),
                        awake,
                        0,
                        OptionalLong.empty(),
                        1,
                        new WorkCounters(),
                        attempt.isAnnex() ? AggregatorValues.NONE : totals(added, added),
                        null,
                        null))
            .toList(),
        0,
        1,
        0);
  }

  private Step step(long added, long awake) {
    last.attempts().stream()
        .map(PartitionAttempt::worker)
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
            new WorkerReport.Failed("stranger", new IllegalStateException()))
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
    assertThat(machine.commit().metrics().converged()).isTrue();
  }

  @Test
  void aJobThatReachesItsCapHasNotConverged() {
    start(0, true);
    assertThat(step(0, 1).kind()).isEqualTo(Step.Kind.PUBLISH);
    assertThat(machine.commit().metrics().converged()).isFalse();
  }

  @Test
  void aFailureEndsTheJob() {
    start(-1, true);
    assertThatThrownBy(
            () -> machine.accept(new WorkerReport.Failed("a", new IllegalStateException("broken"))))
        .hasMessage("broken");
    assertThatThrownBy(() -> step(-1, 1)).hasMessage("below zero");
  }

  @Test
  void aLostWorkerIsFencedBeforeItsSeatsAloneAreGivenAway() {
    start(-1, true);
    WorkerReport late = done("a", 50, 1);
    List<PartitionAttempt> before = last.attempts();
    assertThat(updateMembers("b"))
        .containsExactly(
            new MasterStateMachine.Action.Fence("a"), new MasterStateMachine.Action.Post(last));
    assertThat(last.attempts())
        .containsExactly(before.get(0).givenTo("b", last.number()), before.get(1), before.get(2));
    machine.accept(late);
    assertThat(step(1, 1).totals()).isEqualTo(totals(2, 4));
    assertThat(machine.commit().metrics().recoveries()).isEqualTo(1);
  }

  @Test
  void workersJoinAndLeaveAtTheNextBarrier() {
    start(-1, true);
    machine.updateMembers(new WorkerSet(List.of("a", "b", "c", "d"), Set.of("a")));
    assertThat(actions()).isEmpty();
    step(0, 1);
    assertThat(last.attempts())
        .extracting(PartitionAttempt::worker)
        .containsExactly("b", "c", "d", "d");
    assertThat(updateMembers("b", "c", "d")).isEmpty();
  }

  @Test
  void aPartitionThatKeepsLosingWorkersFailsTheJob() {
    start(-1, true);
    updateMembers();
    assertThat(machine.isStalled()).isTrue();
    updateMembers("c");
    updateMembers("d");
    assertThatThrownBy(() -> updateMembers("e"))
        .hasMessageContaining(
            "3 workers in a row were lost while they ran partition 0 in superstep 0");
  }

  @Test
  void withNoRecoveryALossFailsTheJob() {
    start(-1, false);
    assertThatThrownBy(() -> updateMembers("b")).hasMessageContaining("worker a was lost");
  }
}
