package io.cruet.worker.internal;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Row;
import io.cruet.protocol.internal.Totals;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The worker's side of the barrier. It obeys one directive at a time, and answers each with a
 * report.
 *
 * <pre>
 * WAITING -> READY -> RUNNING <-> DONE or HALTED -> WAITING
 * </pre>
 */
public final class Worker {
  /** {@code HALTED} is {@code DONE} with nobody awake and no mail sent. */
  public enum State {
    WAITING,
    READY,
    RUNNING,
    DONE,
    HALTED,
    FAILED
  }

  /** A worker's share of one job. */
  public interface Assignment extends AutoCloseable {
    /** Gives the vertices their first values, and returns the rows that it has posted. */
    List<Row> initialize();

    List<Report.Outcome> superstep(Directive.Go go);

    /** Returns what has been added to the aggregators since the last call. */
    Totals takePartials();

    void publish(Directive.Terminate terminate);

    /** Returns how long it has spent building in-edges, or waiting for them. */
    long prepareNanos();

    @Override
    void close();
  }

  private final String name;
  private final Function<Plan, Assignment> assignments;
  private volatile State state = State.WAITING;
  private @Nullable Assignment assignment;
  private @Nullable Report last;

  public Worker(String name, Function<Plan, Assignment> assignments) {
    this.name = name;
    this.assignments = assignments;
  }

  public String name() {
    return name;
  }

  public State state() {
    return state;
  }

  /** Does as directed. A directive that comes twice is obeyed once, and gets the same report. */
  public Report obey(Directive directive) {
    if (last != null && last.number() == directive.number()) {
      return last;
    }
    try {
      last = perform(directive);
    } catch (RuntimeException e) {
      leave(directive instanceof Directive.Terminate ? State.WAITING : State.FAILED);
      last = new Report.Failed(name, directive.number(), e);
    } catch (Error e) {
      leave(State.WAITING);
      throw e;
    }
    return last;
  }

  private Report perform(Directive directive) {
    if (directive instanceof Directive.Initialize initialize && state == State.WAITING) {
      assignment = assignments.apply(initialize.plan());
      List<Row> rows = assignment.initialize();
      state = State.READY;
      return new Report.Ready(name, directive.number(), assignment.takePartials(), rows);
    } else if (directive instanceof Directive.Go go && assignment != null) {
      state = State.RUNNING;
      List<Report.Outcome> outcomes = assignment.superstep(go);
      state = State.HALTED;
      for (Report.Outcome outcome : outcomes) {
        if (outcome.awake() > 0 || outcome.messages() > 0) {
          state = State.DONE;
        }
      }
      return new Report.Done(name, go.number(), assignment.takePartials(), outcomes);
    } else if (directive instanceof Directive.Terminate terminate) {
      if (terminate.publish() && assignment != null) {
        assignment.publish(terminate);
      }
      long prepared = assignment == null ? 0 : assignment.prepareNanos();
      leave(State.WAITING);
      return new Report.Terminated(name, terminate.number(), prepared);
    }
    throw new IllegalStateException(
        "worker "
            + name
            + " cannot obey "
            + directive.getClass().getSimpleName()
            + " in state "
            + state);
  }

  private void leave(State next) {
    Assignment old = assignment;
    assignment = null;
    last = null;
    state = next;
    if (old != null) {
      old.close();
    }
  }
}
