package io.cruet.master.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Totals;
import io.cruet.protocol.internal.Version;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Works out each step from the outcomes of the one before, with the program's own master hook. */
final class MasterProgram {
  private final ProgramInstance hook;
  private final Cursor cursor;
  private final int lastSuperstep;
  private final boolean gathers;
  private final @Nullable MasterFields fields;
  private Tally tally = new Tally();

  /**
   * Makes it for one job.
   *
   * @param hook the program object that runs between supersteps, attached to {@code cursor}
   * @param lastSuperstep or -1 for no cap
   * @param gathers whether broadcasts that are not pushed cross the edges of a vertex cut
   */
  MasterProgram(
      ProgramInstance hook, Cursor cursor, int lastSuperstep, boolean recovers, boolean gathers) {
    this.gathers = gathers;
    this.hook = hook;
    this.cursor = cursor;
    this.lastSuperstep = lastSuperstep;
    this.fields = recovers ? new MasterFields(hook) : null;
    hook.allowSetting();
  }

  Tally tally() {
    return tally;
  }

  Map<String, byte[]> fields() {
    return requireNonNull(fields).save();
  }

  void resume(Commit commit) {
    tally = commit.tally();
    hook.setTotals(commit.directive().step().totals());
    requireNonNull(fields).restore(commit.fields());
  }

  /**
   * Returns the step after one that has ended. The outcomes are in the order of the partitions, so
   * that sums do not depend on who ran them.
   */
  Step after(Step done, List<Seat> seats, Collection<Report.Outcome> outcomes) {
    tally.cover(seats);
    if (done.kind() == Step.Kind.PUBLISH) {
      return done.end();
    }
    List<Totals> partials = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    List<Version> versions = new ArrayList<>();
    for (Report.Outcome outcome : outcomes) {
      partials.add(outcome.partials());
      if (outcome.row() != null) {
        rows.add(outcome.row());
      }
      if (outcome.version() != null) {
        versions.add(outcome.version());
      }
    }
    if (done.kind() == Step.Kind.GATHER) {
      tally.addGather(outcomes);
      return done.afterGather(rows, versions);
    }
    hook.setTotals(hook.merge(partials, true));
    cursor.setTime(Math.max(0, done.number()), done.phase(), done.level());
    Course course = done.kind() == Step.Kind.INITIALIZE ? start(done) : decide(done, outcomes);
    boolean gather =
        gathers
            && course.kind() == Step.Kind.COMPUTE
            && outcomes.stream()
                .anyMatch(outcome -> outcome.effort().get(Effort.Count.PULLED_STEPS) > 0);
    return new Step(
        gather ? Step.Kind.GATHER : course.kind(),
        done.superstep() + 1,
        done.gathers(),
        course.phase(),
        course.level(),
        course.wake(),
        hook.totals(),
        rows,
        versions,
        done.changes());
  }

  private record Course(Step.Kind kind, int phase, long level, Step.Wake wake) {}

  private Course start(Step done) {
    Barrier barrier = new Barrier(cursor.graph().vertices(), 0, false, done.phase(), tally);
    return consult(done, barrier, hook.program()::afterInitialize, 0, Step.Wake.ALL);
  }

  private Course decide(Step done, Collection<Report.Outcome> outcomes) {
    long awake = 0;
    long messages = 0;
    boolean changes = false;
    OptionalLong lowest = OptionalLong.empty();
    for (Report.Outcome outcome : outcomes) {
      awake += outcome.awake();
      messages += outcome.messages();
      if (lowest.isEmpty() || outcome.level().orElse(Long.MAX_VALUE) < lowest.getAsLong()) {
        lowest = outcome.level();
      }
      changes |= outcome.row() != null && outcome.row().changes().length() > 0;
    }
    tally.add(outcomes);
    boolean idle = awake == 0 && messages == 0 && !changes;
    return consult(
        done,
        new Barrier(awake, messages, idle && lowest.isEmpty(), done.phase(), tally),
        hook.program()::betweenSupersteps,
        idle ? lowest.orElse(done.level()) : done.level(),
        idle ? Step.Wake.LEVEL : Step.Wake.NONE);
  }

  /**
   * Runs the master hook. The level and the waking hold unless it starts a phase or ends the job.
   */
  private Course consult(
      Step done, Barrier barrier, Consumer<Master> program, long level, Step.Wake wake) {
    boolean first = done.kind() == Step.Kind.INITIALIZE;
    ProgramFailure.guard(
        hook.program().getClass(),
        first ? "before superstep 0" : "after superstep " + done.number(),
        () -> {
          program.accept(barrier);
          return barrier;
        });
    Barrier.Verdict verdict = barrier.verdict();
    tally.setConverged(verdict == Barrier.Verdict.HALT);
    if (verdict == Barrier.Verdict.HALT
        || verdict == Barrier.Verdict.HALT_UNCONVERGED
        || (!first && done.number() == lastSuperstep)) {
      return new Course(Step.Kind.PUBLISH, done.phase(), done.level(), Step.Wake.NONE);
    }
    return verdict == Barrier.Verdict.NEW_PHASE
        ? new Course(Step.Kind.COMPUTE, barrier.comingPhase(), 0, Step.Wake.ALL)
        : new Course(Step.Kind.COMPUTE, done.phase(), level, wake);
  }
}
