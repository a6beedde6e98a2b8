package io.cruet.client.internal.session;

import static java.util.Objects.requireNonNull;

import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.master.internal.barrier.Coordinator;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.worker.internal.Worker;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator of an embedded session, which has no transport and no failures. A directive is a
 * method call on each worker, and the report is its return value.
 */
final class InProcessCoordinator implements Coordinator {
  private final List<Worker> workers;
  private @Nullable JobPlan plan;
  private @Nullable Directive directive;
  private int next;

  InProcessCoordinator(List<Worker> workers) {
    this.workers = workers;
  }

  JobPlan plan() {
    return requireNonNull(plan);
  }

  @Override
  public boolean recovers() {
    return false;
  }

  @Override
  public Optional<Commit> lastCommit() {
    return Optional.empty();
  }

  @Override
  public int recoveries() {
    return 0;
  }

  @Override
  public WorkerSet members() {
    return new WorkerSet(workers.stream().map(Worker::name).toList(), Set.of());
  }

  @Override
  public void announce(JobPlan made) {
    plan = made;
  }

  @Override
  public void fence(String worker) {
    throw new IllegalStateException(worker + " is in this process, and cannot be lost");
  }

  @Override
  public void post(Directive latest, Supplier<Commit> commit) {
    directive = latest;
    next = 0;
  }

  @Override
  public void await(boolean stalled, Consumer<WorkerSet> members, Consumer<WorkerReport> reports) {
    workers.get(next++).obey(requireNonNull(directive)).ifPresent(reports);
  }
}
