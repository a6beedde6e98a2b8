package io.cruet.master.internal;

import io.cruet.api.Master;
import io.cruet.api.internal.Cursor;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Totals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The master's side of the barrier, with no threads, clocks or transport. It gives a directive,
 * takes reports until every worker has answered, and then has the next directive.
 *
 * <pre>
 * NEW -> INITIALIZING -> GO <-> CLEAR -> TERMINATING -> ENDED
 * </pre>
 *
 * After any failure the next directive is to terminate without a result.
 */
final class MasterMachine {
  /** {@code GO} means that a directive is due, and {@code CLEAR} that a superstep's reports are. */
  enum State {
    NEW,
    INITIALIZING,
    GO,
    CLEAR,
    TERMINATING,
    ENDED
  }

  private final Plan plan;
  private final List<String> workers;
  private final ProgramInstance hook;
  private final Cursor cursor;
  private final int lastSuperstep;
  private final Tally tally;
  private final Map<String, Report> reports = new HashMap<>();
  private State state = State.NEW;
  private long number;
  private int phase;
  private long level;
  private Directive.Wake wake = Directive.Wake.ALL;
  private boolean halted;
  private Totals totals = Totals.NONE;
  private List<Row> rows = List.of();
  private @Nullable RuntimeException failure;

  /**
   * Makes the machine for one job.
   *
   * @param hook the program object that runs between supersteps, attached to {@code cursor}
   */
  MasterMachine(
      Plan plan, List<String> workers, ProgramInstance hook, Cursor cursor, int lastSuperstep) {
    this.plan = plan;
    this.workers = workers;
    this.hook = hook;
    hook.allowSetting();
    this.cursor = cursor;
    this.lastSuperstep = lastSuperstep;
    this.tally = new Tally(plan.ranges().size());
  }

  State state() {
    return state;
  }

  Tally tally() {
    return tally;
  }

  Optional<RuntimeException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns the rows of the superstep that was committed last. */
  List<Row> rows() {
    return rows;
  }

  /** Returns whether the directive that is due will have the workers write the result. */
  boolean isDueToPublish() {
    return state == State.GO && halted && failure == null;
  }

  /** Makes the job fail at the next barrier, unless it has failed already. */
  void abort(RuntimeException cause) {
    failure = failure == null ? cause : failure;
  }

  /** Returns the directive that is due. */
  Directive issue() {
    if (state == State.NEW) {
      state = State.INITIALIZING;
      return new Directive.Initialize(++number, plan);
    } else if (state != State.GO) {
      throw new IllegalStateException("no directive is due in state " + state);
    } else if (failure != null || halted) {
      state = State.TERMINATING;
      return new Directive.Terminate(++number, failure == null, totals, rows);
    }
    state = State.CLEAR;
    return new Directive.Go(++number, tally.supersteps(), phase, level, wake, totals, rows);
  }

  /** Takes a report. One that is stale, repeated or from a stranger changes nothing. */
  void accept(Report report) {
    boolean awaited =
        state == State.INITIALIZING || state == State.CLEAR || state == State.TERMINATING;
    if (!awaited
        || report.number() != number
        || !workers.contains(report.worker())
        || reports.putIfAbsent(report.worker(), report) != null) {
      return;
    }
    if (report instanceof Report.Failed failed) {
      abort(failed.failure());
    } else if (report instanceof Report.Terminated terminated) {
      tally.addPreparation(terminated.prepareNanos());
    }
    if (reports.size() == workers.size()) {
      try {
        if (failure == null && state != State.TERMINATING) {
          commit();
        }
      } catch (ProgramFailure e) {
        abort(e);
      }
      reports.clear();
      state = state == State.TERMINATING ? State.ENDED : State.GO;
    }
  }

  private void commit() {
    List<Totals> partials = new ArrayList<>();
    List<Report.Outcome> outcomes = new ArrayList<>();
    rows = new ArrayList<>();
    for (String worker : workers) {
      Report report = reports.get(worker);
      if (report instanceof Report.Done done) {
        partials.add(done.partials());
        outcomes.addAll(done.outcomes());
      } else if (report instanceof Report.Ready ready) {
        partials.add(ready.partials());
        rows.addAll(ready.rows());
      }
    }
    hook.setTotals(hook.merge(partials, true));
    if (state == State.CLEAR) {
      decide(outcomes);
    } else {
      cursor.setTime(0, phase, level);
      Barrier barrier = new Barrier(cursor.graph().vertices(), 0, false, phase, tally);
      consult(barrier, "before superstep 0", hook.program()::afterInitialize);
    }
    totals = hook.totals();
  }

  private void decide(List<Report.Outcome> outcomes) {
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
      if (outcome.row() != null) {
        rows.add(outcome.row());
        changes |= outcome.row().changes().length() > 0;
      }
    }
    int superstep = tally.supersteps();
    tally.add(outcomes);
    cursor.setTime(superstep, phase, level);
    boolean idle = awake == 0 && messages == 0 && !changes;
    wake = idle ? Directive.Wake.LEVEL : Directive.Wake.NONE;
    level = idle ? lowest.orElse(level) : level;
    consult(
        new Barrier(awake, messages, idle && lowest.isEmpty(), phase, tally),
        "after superstep " + superstep,
        hook.program()::betweenSupersteps);
    halted |= superstep == lastSuperstep;
  }

  /** Runs the master program, and does as it says. */
  private void consult(Barrier barrier, String when, Consumer<Master> program) {
    ProgramFailure.guard(
        hook.program().getClass(),
        when,
        () -> {
          program.accept(barrier);
          return barrier;
        });
    Barrier.Verdict verdict = barrier.verdict();
    phase = barrier.comingPhase();
    if (verdict == Barrier.Verdict.NEW_PHASE) {
      wake = Directive.Wake.ALL;
      level = 0;
    }
    halted = verdict == Barrier.Verdict.HALT || verdict == Barrier.Verdict.HALT_UNCONVERGED;
    tally.setConverged(verdict == Barrier.Verdict.HALT);
  }
}
