package io.cruet.protocol.internal;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What a worker tells the master. */
public sealed interface WorkerReport {
  String worker();

  /**
   * All of the worker's partitions have finished a step. With no messages and no active vertices,
   * this corresponds to the <em>halted</em> message in Carafe's protocol.
   *
   * @param prepareNanos the worker's total time spent building in-edges in this job
   * @param busyNanos its time in this step, not counting the building of in-edges
   * @param fetchNanos the part of the busy time that its first thread spent accessing the store
   */
  record Done(
      String worker,
      int superstep,
      List<Outcome> outcomes,
      long prepareNanos,
      long busyNanos,
      long fetchNanos)
      implements WorkerReport {}

  /** The job has failed in a way that retrying on another worker would not fix. */
  record Failed(String worker, RuntimeException failure) implements WorkerReport {}

  /**
   * The worker is about to leave the cluster because of a problem that other workers may not have.
   */
  record Leaving(String worker, String reason) implements WorkerReport {}

  /**
   * The result of one partition attempt in one step.
   *
   * @param level the lowest level at which one of its vertices waits to be woken
   * @param partials its contributions to the aggregators
   * @param row its outbox in the store, or null if it wrote none
   * @param version its saved state, or null if it has no vertices or the job saves no state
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
      @Nullable RowRef row,
      @Nullable StateVersion version) {
    public static Outcome quiet(
        PartitionAttempt partitionAttempt,
        AggregatorValues partials,
        @Nullable RowRef row,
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
