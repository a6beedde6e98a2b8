package io.cruet.client;

import static java.util.Objects.requireNonNull;

import io.cruet.master.internal.Commit;
import io.cruet.master.internal.Coordination;
import io.cruet.master.internal.Members;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Report;
import io.cruet.worker.internal.Worker;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Coordination with no transport and no losses: a directive is a call, and a report is what it
 * returns.
 */
final class InProcess implements Coordination {
  private final List<Worker> workers;
  private @Nullable Plan plan;
  private @Nullable Directive directive;
  private int next;

  InProcess(List<Worker> workers) {
    this.workers = workers;
  }

  Plan plan() {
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
  public Members members() {
    return new Members(workers.stream().map(Worker::name).toList(), Set.of());
  }

  @Override
  public void announce(Plan made) {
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
  public void await(boolean stalled, Consumer<Members> members, Consumer<Report> reports) {
    workers.get(next++).obey(requireNonNull(directive)).ifPresent(reports);
  }
}
