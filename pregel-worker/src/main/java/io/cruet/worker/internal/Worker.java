package io.cruet.worker.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.Step;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.store.internal.TransferClock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The worker's side of one job's barrier, with no threads or transport. For each directive it runs
 * those of its partitions that have yet to do that step, and reports on all of them. So nothing
 * runs twice when the master changes, or when the worker gets another partition in the middle of a
 * step.
 */
public final class Worker implements AutoCloseable {
  /** What a worker holds of a job. It can be made afresh at any step. */
  public interface Assignment extends AutoCloseable {
    /** Moves to its first step, or to the next. */
    void begin(Step step);

    /** Closes every partition that is not among the given attempts. */
    void keepOnly(List<PartitionAttempt> attempts);

    /**
     * Does the current step for some partitions. One that is new to this worker is first restored
     * from the step's saved versions.
     */
    List<WorkerReport.Outcome> run(List<PartitionAttempt> attempts);

    /** Returns how long it has spent building in-edges, or waiting for them. */
    long prepareNanos();

    @Override
    void close();
  }

  private final String name;
  private final Supplier<Assignment> assignments;
  private final Map<PartitionAttempt, WorkerReport.Outcome> outcomes = new HashMap<>();
  private @Nullable Assignment assignment;
  private WorkerReport.@Nullable Failed failure;
  private long number;
  private int superstep = Integer.MIN_VALUE;
  private long prepareNanos;
  private long busyNanos;
  private long fetchNanos;

  public Worker(String name, Supplier<Assignment> assignments) {
    this.name = name;
    this.assignments = assignments;
  }

  public String name() {
    return name;
  }

  /**
   * Carries out a directive. There is no report if the directive is stale, ends the job, or has no
   * partition for this worker. After a failure, every report is that failure.
   */
  public Optional<WorkerReport> obey(Directive directive) {
    if (directive.number() < number) {
      return Optional.empty();
    }
    number = directive.number();
    List<PartitionAttempt> own = new ArrayList<>();
    for (PartitionAttempt attempt : directive.attempts()) {
      if (attempt.worker().equals(name)) {
        own.add(attempt);
      }
    }
    if (own.isEmpty() || directive.step().kind() == Step.Kind.END) {
      close();
      return Optional.empty();
    }
    try {
      return Optional.of(failure == null ? perform(directive.step(), own) : failure);
    } catch (RuntimeException e) {
      failure = new WorkerReport.Failed(name, e);
      close();
      return Optional.of(failure);
    }
  }

  private WorkerReport perform(Step step, List<PartitionAttempt> own) {
    boolean moved = step.superstep() != superstep;
    if (moved) {
      outcomes.clear();
      busyNanos = 0;
      fetchNanos = 0;
      if (step.superstep() != superstep + 1) {
        close(); // It sat out some steps, so its copy of the shared fields is stale.
      }
      superstep = step.superstep();
    }
    List<PartitionAttempt> due = new ArrayList<>(own);
    due.removeIf(outcomes::containsKey);
    if (!due.isEmpty()) {
      run(step, moved, own, due);
    }
    List<WorkerReport.Outcome> all = new ArrayList<>(own.size());
    own.forEach(attempt -> all.add(requireNonNull(outcomes.get(attempt))));
    return new WorkerReport.Done(name, superstep, all, prepareNanos, busyNanos, fetchNanos);
  }

  private void run(
      Step step, boolean moved, List<PartitionAttempt> own, List<PartitionAttempt> due) {
    Assignment held = assignment == null ? assignments.get() : assignment;
    boolean fresh = assignment == null;
    assignment = held;
    long start = System.nanoTime() - held.prepareNanos();
    long fetched = TransferClock.nanos();
    held.keepOnly(own);
    if (moved || fresh) {
      held.begin(step);
    }
    List<WorkerReport.Outcome> made = held.run(due);
    for (int i = 0; i < due.size(); i++) {
      outcomes.put(due.get(i), made.get(i));
    }
    prepareNanos = held.prepareNanos();
    busyNanos += System.nanoTime() - prepareNanos - start;
    fetchNanos += TransferClock.nanos() - fetched;
    if (step.kind() == Step.Kind.PUBLISH) {
      close();
    }
  }

  /** Closes its partitions. A later directive can open them again. */
  @Override
  public void close() {
    Assignment old = assignment;
    assignment = null;
    if (old != null) {
      old.close();
    }
  }
}
