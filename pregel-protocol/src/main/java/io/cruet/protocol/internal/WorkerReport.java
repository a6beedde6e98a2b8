package io.cruet.protocol.internal;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What a worker tells the master. */
public sealed interface WorkerReport {
  String worker();

  /**
   * All its seats have finished a step. Carafe's <em>halted</em> is this with no mail and nobody
   * awake.
   *
   * @param prepareNanos how long it has spent on in-edges in this job
   * @param busyNanos how long it has spent on this step, apart from that
   * @param fetchNanos how much of that its first thread has spent on the store
   */
  record Done(
      String worker,
      int superstep,
      List<Outcome> outcomes,
      long prepareNanos,
      long busyNanos,
      long fetchNanos)
      implements WorkerReport {}

  /** The job cannot go on, here or anywhere else. */
  record Failed(String worker, RuntimeException failure) implements WorkerReport {}

  /** The worker is about to give up its membership, for a reason that may not hold elsewhere. */
  record Leaving(String worker, String reason) implements WorkerReport {}

  /**
   * What one seat did in a step.
   *
   * @param level the lowest level that a vertex waits for
   * @param partials what it added to the aggregators
   * @param row null if it posted nothing
   * @param version null if it has no vertices, or the job keeps no versions
   */
  record Outcome(
      int partition,
      long attempt,
      long awake,
      long messages,
      OptionalLong level,
      long busyNanos,
      WorkCounters counters,
      AggregatorValues partials,
      @Nullable OutboxRef row,
      @Nullable StateVersion version) {
    public static Outcome quiet(
        PartitionAttempt partitionAttempt,
        AggregatorValues partials,
        @Nullable OutboxRef row,
        @Nullable StateVersion version) {
      return new Outcome(
          partitionAttempt.partition(),
          partitionAttempt.attempt(),
          0,
          0,
          OptionalLong.empty(),
          0,
          new WorkCounters(),
          partials,
          row,
          version);
    }
  }
}
