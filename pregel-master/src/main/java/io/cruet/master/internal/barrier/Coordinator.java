package io.cruet.master.internal.barrier;

import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.WorkerReport;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a job's master needs of the world around it. */
public interface Coordinator {
  /** Returns whether the job is to survive a loss, and so must keep versions. */
  boolean recovers();

  /** Returns what an earlier master has committed of the job, if anything. */
  Optional<Commit> lastCommit();

  /** Returns how often the job has recovered so far. */
  int recoveries();

  WorkerSet members();

  /** Makes the plan known to workers, before the first directive. */
  void announce(JobPlan plan);

  /** Once this returns, no write of that worker's lands. */
  void fence(String worker);

  /**
   * Commits, and in the same act gives every worker the directive; or throws, as it does if another
   * master leads now.
   */
  void post(Directive directive, Supplier<Commit> commit);

  /**
   * Waits a moment, and passes on at most one piece of news.
   *
   * @param stalled whether the job is waiting for a worker to join
   */
  void await(boolean stalled, Consumer<WorkerSet> members, Consumer<WorkerReport> reports);
}
