package io.cruet.protocol.internal;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A worker's answer to the directive of the same number. */
public sealed interface Report {
  String worker();

  long number();

  /** The vertices have their first values. The rows carry those of shared fields. */
  record Ready(String worker, long number, Totals partials, List<Row> rows) implements Report {}

  /** The superstep is over. Carafe's <em>halted</em> is this with no mail and nobody awake. */
  record Done(String worker, long number, Totals partials, List<Outcome> outcomes)
      implements Report {}

  /** The worker has let go of the job. */
  record Terminated(String worker, long number, long prepareNanos) implements Report {}

  /** The worker could not do as directed. */
  record Failed(String worker, long number, RuntimeException failure) implements Report {}

  /**
   * What one partition did in a superstep.
   *
   * @param level the lowest level that a vertex waits for
   * @param row null if it posted nothing
   */
  record Outcome(
      int partition,
      long awake,
      long messages,
      OptionalLong level,
      long busyNanos,
      @Nullable Row row) {}
}
