package io.cruet.master.internal;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Seat;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Tactics;
import io.cruet.protocol.internal.Timeline;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The master's side of the barrier, with no threads, clocks or transport. It is told of members and
 * reports, and answers with actions, which must be carried out in order before it is told more.
 *
 * <p>A step ends when every seat has an outcome. A seat whose worker is lost before that is given
 * to another, once the first is fenced. Every directive is a commit, from which another machine can
 * go on.
 */
final class MasterMachine {
  /** A partition that loses this many workers in one step is taken to be what kills them. */
  static final int MAX_LOSSES = 3;

  /** What the machine wants done. */
  sealed interface Action {
    record Fence(String worker) implements Action {}

    record Post(Directive directive) implements Action {}

    /**
     * Frees what no commit from a directive on can name. That holds for good, so even a deposed
     * master may do it.
     */
    record Release(long directive, Set<String> live) implements Action {
      boolean covers(String owner) {
        return Seat.isOwnerBefore(owner, directive) && !live.contains(owner);
      }
    }
  }

  private final MasterProgram program;
  private final Seating seating;
  private final UnaryOperator<Step> groundwork;
  private final boolean recovers;
  private final Recorder recorder;
  private final Deque<Action> actions = new ArrayDeque<>();
  private final Map<Integer, Report.Outcome> outcomes = new TreeMap<>();
  private final Map<Integer, Integer> losses = new HashMap<>();
  private final Map<String, Report.Done> reports = new TreeMap<>();
  private final Shifter shifter = new Shifter();
  private final Set<String> lost = new HashSet<>();
  private final Map<String, String> reasons = new HashMap<>();
  private Members members = new Members(List.of(), Set.of());
  private Map<String, Long> gathering = Map.of();
  private long number;
  private Step step = Step.FIRST;
  private List<Seat> seats = List.of();
  private List<Seat> producers = List.of();
  private boolean posted;

  /** Whether a seat has been replaced whose regions are yet to be freed. */
  private boolean untidy;

  /**
   * The groundwork does to the store what a step needs before it is posted, and returns the step as
   * that leaves it.
   */
  MasterMachine(
      MasterProgram program,
      Seating seating,
      UnaryOperator<Step> groundwork,
      boolean recovers,
      Recorder recorder) {
    this.recorder = recorder;
    this.program = program;
    this.seating = seating;
    this.groundwork = groundwork;
    this.recovers = recovers;
  }

  /** Takes up where another left off. It must come before any news. */
  void resume(Commit commit) {
    number = commit.directive().number();
    step = commit.directive().step();
    seats = commit.directive().seats();
    producers = commit.producers();
    losses.putAll(commit.losses());
    untidy = true;
    program.resume(commit);
  }

  /** Returns what to commit with the directive that is being posted. */
  Commit commit() {
    return new Commit(
        new Directive(number, step, seats),
        producers,
        Map.copyOf(losses),
        program.tally(),
        program.fields());
  }

  @Nullable Action nextAction() {
    return actions.poll();
  }

  boolean hasEnded() {
    return step.kind() == Step.Kind.END;
  }

  /** Returns whether it can do nothing until a worker joins. */
  boolean isStalled() {
    return members.available().isEmpty()
        && (seats.isEmpty() || seats.stream().anyMatch(Seat::isVacant));
  }

  List<Seat> seats() {
    return seats;
  }

  void meet(Members now) {
    members = now;
    if (seats.isEmpty()) {
      seats = seating.deal(seats, members, number + 1);
    }
    if (!seats.isEmpty() && ((!hasEnded() && replaceLost()) || !posted)) {
      post();
    }
  }

  private boolean replaceLost() {
    List<Seat> next = new ArrayList<>(seats);
    for (Seat seat : seats) {
      boolean gone = !seat.isVacant() && !members.present().contains(seat.worker());
      if (gone && lost.add(seat.worker())) {
        lose(seat.worker());
      }
      if ((gone || seat.isVacant()) && !outcomes.containsKey(seat.partition())) {
        if (gone && losses.merge(seat.partition(), 1, Integer::sum) == MAX_LOSSES) {
          throw new ProgramFailure(tooManyLosses(seat));
        }
        String heir = Seating.leastBusy(next, members);
        next.set(
            seat.partition(), heir.equals(seat.worker()) ? seat : seat.givenTo(heir, number + 1));
      }
    }
    boolean changed = !next.equals(seats);
    untidy |= changed;
    if (changed) {
      shifter.disturb();
    }
    seats = changed ? next : seats;
    return changed;
  }

  private void lose(String worker) {
    if (!recovers) {
      throw new ProgramFailure(
          "worker "
              + worker
              + " was lost, and the job runs with no recovery; see its log, and run the job again");
    }
    actions.add(new Action.Fence(worker));
    program.tally().addRecovery();
    recorder.note(Timeline.Kind.RECOVERY, "worker " + worker + " was lost");
  }

  private String tooManyLosses(Seat seat) {
    return MAX_LOSSES
        + " workers in a row were lost while they ran partition "
        + seat.partition()
        + switch (step.kind()) {
          case INITIALIZE -> " in initialize()";
          case COMPUTE, GATHER -> " in superstep " + step.number();
          default -> " for the result";
        }
        + Optional.ofNullable(reasons.get(seat.worker()))
            .map(reason -> "; the last said that " + reason)
            .orElse(
                ", so the job is taken to be what kills them; check that it does not end its"
                    + " process or exhaust its memory, and see their logs");
  }

  /**
   * Takes a report, and throws if it ends the job. One that is stale, repeated or from a stranger
   * changes nothing.
   */
  void accept(Report report) {
    if (report instanceof Report.Done done) {
      if (done.superstep() == step.superstep()) {
        accept(done);
      }
    } else if (report instanceof Report.Leaving leaving) {
      reasons.put(leaving.worker(), leaving.reason());
    } else if (!hasEnded()
        && !lost.contains(report.worker())
        && seats.stream().anyMatch(seat -> seat.worker().equals(report.worker()))) {
      throw ((Report.Failed) report).failure();
    }
  }

  private void accept(Report.Done done) {
    for (Report.Outcome outcome : done.outcomes()) {
      if (outcome.partition() < seats.size()
          && seats.get(outcome.partition()).attempt() == outcome.attempt()) {
        outcomes.putIfAbsent(outcome.partition(), outcome);
        reports.put(done.worker(), done);
      }
    }
    program.tally().addPreparation(done.prepareNanos());
    if (outcomes.size() == seats.size()) {
      advance();
    }
  }

  private void advance() {
    Step.Kind done = step.kind();
    Map<String, Long> busy = takeTimes();
    boolean active =
        outcomes.values().stream().mapToLong(Report.Outcome::messages).sum()
            >= Shifter.ACTIVE * seating.scale().edges();
    step = groundwork.apply(program.after(step, seats, outcomes.values()));
    outcomes.clear();
    losses.clear();
    boolean tidy = untidy && !hasEnded();
    producers = seats;
    if (recovers && !hasEnded()) {
      seats = seating.deal(seats, members, number + 1);
    }
    // A gather counts with the superstep that it leads to.
    if (done == Step.Kind.COMPUTE) {
      gathering.forEach((worker, nanos) -> busy.merge(worker, nanos, Long::sum));
      weigh(busy, active);
    }
    gathering = done == Step.Kind.GATHER ? Map.copyOf(busy) : Map.of();

    untidy = !seats.equals(producers);
    post();
    if (tidy) {
      actions.add(
          new Action.Release(
              number,
              Stream.concat(seats.stream(), producers.stream())
                  .map(Seat::owner)
                  .collect(Collectors.toSet())));
    }
  }

  /** Records the step that has ended, and returns each worker's busy time in it. */
  private Map<String, Long> takeTimes() {
    Map<String, Long> busy = new HashMap<>();
    for (Report.Done report : reports.values()) {
      busy.put(report.worker(), report.busyNanos());
      recorder.add(report);
    }
    reports.clear();
    if (step.kind() == Step.Kind.COMPUTE) {
      recorder.end(step.number(), outcomes.values());
    } else if (step.kind() == Step.Kind.INITIALIZE) {
      recorder.begin();
    }
    return busy;
  }

  /**
   * Notes how evenly the last step loaded the workers, and shifts the boundaries if that is called
   * for.
   */
  private void weigh(Map<String, Long> busy, boolean active) {
    program.tally().workload().add(busy);
    if (!seats.equals(producers)) {
      shifter.disturb();
    } else if (step.kind() == Step.Kind.COMPUTE
        && seating.tactics().allows(Tactics.Technique.SHIFTING)) {
      shifter
          .after(busy, active, () -> seating.sharesOf(seats))
          .ifPresent(shares -> seats = seating.shift(seats, shares, number + 1));
      if (!seats.equals(producers)) {
        program.tally().workload().addShift();
        recorder.note(Timeline.Kind.SHIFT, "the boundaries between workers were moved");
      }
    }
  }

  private void post() {
    posted = true;
    actions.add(new Action.Post(new Directive(++number, step, seats)));
  }
}
