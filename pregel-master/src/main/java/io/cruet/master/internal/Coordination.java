package io.cruet.master.internal;

import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Report;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a job's master needs of the world around it. */
public interface Coordination {
  /** Returns whether the job is to survive a loss, and so must keep versions. */
  boolean recovers();

  /** Returns what an earlier master has committed of the job, if anything. */
  Optional<Commit> lastCommit();

  /** Returns how often the job has recovered so far. */
  int recoveries();

  Members members();

  /** Makes the plan known to workers, before the first directive. */
  void announce(Plan plan);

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
  void await(boolean stalled, Consumer<Members> members, Consumer<Report> reports);
}
