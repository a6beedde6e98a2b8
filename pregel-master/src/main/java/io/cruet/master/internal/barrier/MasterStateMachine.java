package io.cruet.master.internal.barrier;

import io.cruet.master.internal.balance.LoadBalancer;
import io.cruet.master.internal.balance.PartitionAssigner;
import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.protocol.internal.WorkerReport;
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
 * The master's side of the barrier, as a state machine with no threads, clocks or transport. The
 * caller feeds it membership changes and worker reports, and must carry out the resulting actions
 * in order before feeding it more.
 *
 * <p>A step ends when every partition has reported an outcome. If a worker is lost before then, it
 * is fenced and its unfinished partitions are reassigned. Every directive is also a commit, from
 * which another master can resume.
 */
public final class MasterStateMachine {
  /** If a partition loses this many workers in one step, it is assumed to be killing them. */
  static final int MAX_LOSSES = 3;

  /** An action that the caller must carry out. */
  public sealed interface Action {
    /** Bars a worker from writing to the store. */
    record Fence(String worker) implements Action {}

    /** Commits a directive and sends it to the workers. */
    record Post(Directive directive) implements Action {}

    /**
     * Frees the regions of attempts that no commit from {@code directive} onward can refer to. They
     * can never be needed again, so this is safe even for a master that is no longer the leader.
     */
    record Release(long directive, Set<String> live) implements Action {
      public boolean covers(String owner) {
        return PartitionAttempt.isOwnerBefore(owner, directive) && !live.contains(owner);
      }
    }
  }

  private final SuperstepSequencer program;
  private final PartitionAssigner assigner;
  private final UnaryOperator<Step> prepareStep;
  private final boolean recovers;
  private final TimelineRecorder recorder;
  private final Deque<Action> actions = new ArrayDeque<>();
  private final Map<Integer, WorkerReport.Outcome> outcomes = new TreeMap<>();
  private final Map<Integer, Integer> losses = new HashMap<>();
  private final Map<String, WorkerReport.Done> reports = new TreeMap<>();
  private final LoadBalancer balancer = new LoadBalancer();
  private final Set<String> lost = new HashSet<>();
  private final Map<String, String> reasons = new HashMap<>();
  private WorkerSet members = new WorkerSet(List.of(), Set.of());
  private Map<String, Long> gatherNanos = Map.of();
  private long number;
  private Step step = Step.FIRST;
  private List<PartitionAttempt> attempts = List.of();
  private List<PartitionAttempt> producers = List.of();
  private boolean posted;

  /** Whether a replaced attempt still has regions to be freed. */
  private boolean hasStaleRegions;

  /**
   * Creates the state machine. {@code prepareStep} makes the changes to the store that a step needs
   * before it is posted, and returns the step updated to match.
   */
  public MasterStateMachine(
      SuperstepSequencer program,
      PartitionAssigner assigner,
      UnaryOperator<Step> prepareStep,
      boolean recovers,
      TimelineRecorder recorder) {
    this.recorder = recorder;
    this.program = program;
    this.assigner = assigner;
    this.prepareStep = prepareStep;
    this.recovers = recovers;
  }

  /** Resumes from another master's commit. Call this before passing in any members or reports. */
  public void resume(Commit commit) {
    number = commit.directive().number();
    step = commit.directive().step();
    attempts = commit.directive().attempts();
    producers = commit.producers();
    losses.putAll(commit.losses());
    hasStaleRegions = true;
    program.resume(commit);
  }

  /** Returns what to commit with the directive that is being posted. */
  public Commit commit() {
    return new Commit(
        new Directive(number, step, attempts),
        producers,
        Map.copyOf(losses),
        program.metrics(),
        program.fields());
  }

  public @Nullable Action nextAction() {
    return actions.poll();
  }

  public boolean hasEnded() {
    return step.kind() == Step.Kind.END;
  }

  /** Returns whether the job cannot proceed until a worker joins. */
  public boolean isStalled() {
    return members.available().isEmpty()
        && (attempts.isEmpty() || attempts.stream().anyMatch(PartitionAttempt::isVacant));
  }

  public List<PartitionAttempt> attempts() {
    return attempts;
  }

  public void updateMembers(WorkerSet now) {
    members = now;
    if (attempts.isEmpty()) {
      attempts = assigner.assign(attempts, members, number + 1);
    }
    if (!attempts.isEmpty() && ((!hasEnded() && replaceLost()) || !posted)) {
      post();
    }
  }

  private boolean replaceLost() {
    List<PartitionAttempt> next = new ArrayList<>(attempts);
    for (PartitionAttempt attempt : attempts) {
      boolean gone = !attempt.isVacant() && !members.present().contains(attempt.worker());
      if (gone && lost.add(attempt.worker())) {
        lose(attempt.worker());
      }
      if ((gone || attempt.isVacant()) && !outcomes.containsKey(attempt.partition())) {
        if (gone && losses.merge(attempt.partition(), 1, Integer::sum) == MAX_LOSSES) {
          throw new ProgramFailure(tooManyLosses(attempt));
        }
        String successor = PartitionAssigner.leastBusy(next, members);
        next.set(
            attempt.partition(),
            successor.equals(attempt.worker()) ? attempt : attempt.givenTo(successor, number + 1));
      }
    }
    boolean changed = !next.equals(attempts);
    hasStaleRegions |= changed;
    if (changed) {
      balancer.reset();
    }
    attempts = changed ? next : attempts;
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
    program.metrics().addRecovery();
    recorder.note(Timeline.Kind.RECOVERY, "worker " + worker + " was lost");
  }

  private String tooManyLosses(PartitionAttempt attempt) {
    return MAX_LOSSES
        + " workers in a row were lost while they ran partition "
        + attempt.partition()
        + switch (step.kind()) {
          case INITIALIZE -> " in initialize()";
          case COMPUTE, GATHER -> " in superstep " + step.number();
          default -> " for the result";
        }
        + Optional.ofNullable(reasons.get(attempt.worker()))
            .map(reason -> "; the last said that " + reason)
            .orElse(
                ", so the job is taken to be what kills them; check that it does not end its"
                    + " process or exhaust its memory, and see their logs");
  }

  /**
   * Handles a worker's report, and throws if the report fails the job. A report that is stale,
   * duplicated or from a worker with no partition is ignored.
   */
  public void accept(WorkerReport report) {
    if (report instanceof WorkerReport.Done done) {
      if (done.superstep() == step.superstep()) {
        accept(done);
      }
    } else if (report instanceof WorkerReport.Leaving leaving) {
      reasons.put(leaving.worker(), leaving.reason());
    } else if (!hasEnded()
        && !lost.contains(report.worker())
        && attempts.stream().anyMatch(attempt -> attempt.worker().equals(report.worker()))) {
      throw ((WorkerReport.Failed) report).failure();
    }
  }

  private void accept(WorkerReport.Done done) {
    for (WorkerReport.Outcome outcome : done.outcomes()) {
      if (outcome.partition() < attempts.size()
          && attempts.get(outcome.partition()).attempt() == outcome.attempt()) {
        outcomes.putIfAbsent(outcome.partition(), outcome);
        reports.put(done.worker(), done);
      }
    }
    program.metrics().addPreparation(done.prepareNanos());
    if (outcomes.size() == attempts.size()) {
      advance();
    }
  }

  private void advance() {
    Step.Kind done = step.kind();
    Map<String, Long> busy = takeTimes();
    boolean active =
        outcomes.values().stream().mapToLong(WorkerReport.Outcome::messages).sum()
            >= LoadBalancer.ACTIVE * assigner.weigher().edges();
    step = prepareStep.apply(program.after(step, attempts, outcomes.values()));
    outcomes.clear();
    losses.clear();
    boolean release = hasStaleRegions && !hasEnded();
    producers = attempts;
    if (recovers && !hasEnded()) {
      attempts = assigner.assign(attempts, members, number + 1);
    }
    // A gather step's time counts toward the superstep that follows it.
    if (done == Step.Kind.COMPUTE) {
      gatherNanos.forEach((worker, nanos) -> busy.merge(worker, nanos, Long::sum));
      rebalance(busy, active);
    }
    gatherNanos = done == Step.Kind.GATHER ? Map.copyOf(busy) : Map.of();

    hasStaleRegions = !attempts.equals(producers);
    post();
    if (release) {
      actions.add(
          new Action.Release(
              number,
              Stream.concat(attempts.stream(), producers.stream())
                  .map(PartitionAttempt::owner)
                  .collect(Collectors.toSet())));
    }
  }

  /** Records the step that has ended, and returns each worker's busy time in it. */
  private Map<String, Long> takeTimes() {
    Map<String, Long> busy = new HashMap<>();
    for (WorkerReport.Done report : reports.values()) {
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
   * Records how evenly the last step loaded the workers, and shifts the partition boundaries if the
   * load balancer asks for it.
   */
  private void rebalance(Map<String, Long> busy, boolean active) {
    program.metrics().workload().add(busy);
    if (!attempts.equals(producers)) {
      balancer.reset();
    } else if (step.kind() == Step.Kind.COMPUTE
        && assigner.strategy().allows(ExecutionStrategy.Technique.SHIFTING)) {
      balancer
          .after(busy, active, () -> assigner.sharesOf(attempts))
          .ifPresent(shares -> attempts = assigner.shift(attempts, shares, number + 1));
      if (!attempts.equals(producers)) {
        program.metrics().workload().addShift();
        recorder.note(Timeline.Kind.SHIFT, "the boundaries between workers were moved");
      }
    }
  }

  private void post() {
    posted = true;
    actions.add(new Action.Post(new Directive(++number, step, attempts)));
  }
}
