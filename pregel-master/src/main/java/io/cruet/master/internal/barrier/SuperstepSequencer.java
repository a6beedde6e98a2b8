package io.cruet.master.internal.barrier;

import static java.util.Objects.requireNonNull;

import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.RowRef;
import io.cruet.protocol.internal.StateVersion;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkerReport;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides each step from the outcomes of the one before. It merges the aggregators and runs the
 * master program ({@code betweenSupersteps}).
 */
public final class SuperstepSequencer {
  private final ProgramInstance hook;
  private final Cursor cursor;
  private final int lastSuperstep;
  private final boolean gathers;
  private final @Nullable MasterFields fields;
  private JobMetrics metrics = new JobMetrics();

  /**
   * Creates the sequencer for one job.
   *
   * @param hook the program object that runs between supersteps, attached to {@code cursor}
   * @param lastSuperstep the last superstep to run, or -1 for no limit
   * @param gathers whether the job has a vertex cut, so that pulled broadcasts need a gather step
   */
  public SuperstepSequencer(
      ProgramInstance hook, Cursor cursor, int lastSuperstep, boolean recovers, boolean gathers) {
    this.gathers = gathers;
    this.hook = hook;
    this.cursor = cursor;
    this.lastSuperstep = lastSuperstep;
    this.fields = recovers ? new MasterFields(hook) : null;
    hook.allowSetting();
  }

  public JobMetrics metrics() {
    return metrics;
  }

  Map<String, byte[]> fields() {
    return requireNonNull(fields).save();
  }

  void resume(Commit commit) {
    metrics = commit.metrics();
    hook.setTotals(commit.directive().step().totals());
    requireNonNull(fields).restore(commit.fields());
  }

  /**
   * Returns the step that follows a finished one. The outcomes must be in partition order, so that
   * floating-point sums do not depend on which worker ran which partition.
   */
  Step after(
      Step done, List<PartitionAttempt> attempts, Collection<WorkerReport.Outcome> outcomes) {
    metrics.cover(attempts);
    if (done.kind() == Step.Kind.PUBLISH) {
      return done.end();
    }
    List<AggregatorValues> partials = new ArrayList<>();
    List<RowRef> rows = new ArrayList<>();
    List<StateVersion> versions = new ArrayList<>();
    for (WorkerReport.Outcome outcome : outcomes) {
      partials.add(outcome.partials());
      if (outcome.row() != null) {
        rows.add(outcome.row());
      }
      if (outcome.version() != null) {
        versions.add(outcome.version());
      }
    }
    if (done.kind() == Step.Kind.GATHER) {
      metrics.addGather(outcomes);
      return done.afterGather(rows, versions);
    }
    hook.setTotals(hook.merge(partials, true));
    cursor.setTime(Math.max(0, done.number()), done.phase(), done.level());
    NextStep nextStep = done.kind() == Step.Kind.INITIALIZE ? start(done) : decide(done, outcomes);
    boolean gather =
        gathers
            && nextStep.kind() == Step.Kind.COMPUTE
            && outcomes.stream()
                .anyMatch(outcome -> outcome.counters().get(WorkCounters.Counter.PULLED_STEPS) > 0);
    return new Step(
        gather ? Step.Kind.GATHER : nextStep.kind(),
        done.superstep() + 1,
        done.gathers(),
        nextStep.phase(),
        nextStep.level(),
        nextStep.wake(),
        hook.totals(),
        rows,
        versions,
        done.changes());
  }

  private record NextStep(Step.Kind kind, int phase, long level, Step.Wake wake) {}

  private NextStep start(Step done) {
    MasterContext context =
        new MasterContext(cursor.graph().vertices(), 0, false, done.phase(), metrics);
    return runMasterProgram(done, context, hook.program()::afterInitialize, 0, Step.Wake.ALL);
  }

  private NextStep decide(Step done, Collection<WorkerReport.Outcome> outcomes) {
    long awake = 0;
    long messages = 0;
    boolean changes = false;
    OptionalLong lowest = OptionalLong.empty();
    for (WorkerReport.Outcome outcome : outcomes) {
      awake += outcome.awake();
      messages += outcome.messages();
      if (lowest.isEmpty() || outcome.level().orElse(Long.MAX_VALUE) < lowest.getAsLong()) {
        lowest = outcome.level();
      }
      changes |= outcome.row() != null && outcome.row().changes().length() > 0;
    }
    metrics.add(outcomes);
    boolean idle = awake == 0 && messages == 0 && !changes;
    return runMasterProgram(
        done,
        new MasterContext(awake, messages, idle && lowest.isEmpty(), done.phase(), metrics),
        hook.program()::betweenSupersteps,
        idle ? lowest.orElse(done.level()) : done.level(),
        idle ? Step.Wake.LEVEL : Step.Wake.NONE);
  }

  /**
   * Runs the master program and returns the next step. That step uses {@code level} and {@code
   * wake} unless the program starts a new phase or ends the job.
   */
  private NextStep runMasterProgram(
      Step done, MasterContext context, Consumer<Master> program, long level, Step.Wake wake) {
    boolean first = done.kind() == Step.Kind.INITIALIZE;
    ProgramFailure.guard(
        hook.program().getClass(),
        first ? "before superstep 0" : "after superstep " + done.number(),
        () -> {
          program.accept(context);
          return context;
        });
    MasterContext.Decision decision = context.decision();
    metrics.setConverged(decision == MasterContext.Decision.HALT);
    if (decision == MasterContext.Decision.HALT
        || decision == MasterContext.Decision.HALT_UNCONVERGED
        || (!first && done.number() == lastSuperstep)) {
      return new NextStep(Step.Kind.PUBLISH, done.phase(), done.level(), Step.Wake.NONE);
    }
    return decision == MasterContext.Decision.NEW_PHASE
        ? new NextStep(Step.Kind.COMPUTE, context.comingPhase(), 0, Step.Wake.ALL)
        : new NextStep(Step.Kind.COMPUTE, done.phase(), level, wake);
  }
}
