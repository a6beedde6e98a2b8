package io.cruet.protocol.internal;

import java.util.List;

/**
 * An order from the master to all workers. Each has the next number, so no worker can mistake an
 * old one for a new one. That is why Carafe's <em>clear</em> directive is only a state of the
 * master here, and needs no message.
 */
public sealed interface Directive {
  long number();

  /** Opens the graph and gives each vertex its first value. */
  record Initialize(long number, Plan plan) implements Directive {}

  /**
   * Commits the last superstep, and runs the next.
   *
   * @param wakeAll whether a new phase starts
   * @param totals the aggregators, in the order of their declaration
   * @param rows the mail to receive
   */
  record Go(
      long number, int superstep, int phase, boolean wakeAll, List<Long> totals, List<Row> rows)
      implements Directive {}

  /**
   * Ends the job.
   *
   * @param publish whether to write the result first; not so after a failure
   */
  record Terminate(long number, boolean publish, List<Long> totals) implements Directive {}
}
