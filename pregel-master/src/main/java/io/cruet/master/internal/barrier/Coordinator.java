package io.cruet.master.internal.barrier;

import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.WorkerReport;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The master's interface to its workers and to the place where commits are kept. One implementation
 * uses ZooKeeper, and another runs within a single process.
 */
public interface Coordinator {
  /** Returns whether the job must survive failures, and so must save its state at every step. */
  boolean recovers();

  /** Returns the job's last commit, if an earlier master or an earlier try made one. */
  Optional<Commit> lastCommit();

  /** Returns how often the job has recovered so far. */
  int recoveries();

  WorkerSet members();

  /** Makes the plan known to workers, before the first directive. */
  void announce(JobPlan plan);

  /** Fences a worker. Once this returns, the store accepts no more writes from it. */
  void fence(String worker);

  /**
   * Atomically stores the commit and publishes the directive to all workers. Throws if it cannot,
   * as when another master has become the leader.
   */
  void post(Directive directive, Supplier<Commit> commit);

  /**
   * Waits briefly, and passes at most one membership change or report to the matching consumer.
   *
   * @param stalled whether the job is waiting for a worker to join
   */
  void await(boolean stalled, Consumer<WorkerSet> members, Consumer<WorkerReport> reports);
}
