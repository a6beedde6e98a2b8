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

  /** Which sleeping vertices a superstep wakes, beside those with mail. */
  enum Wake {
    NONE,
    LEVEL,
    ALL
  }

  /**
   * Commits the last superstep, and runs the next.
   *
   * @param rows the mail and the bulletins to receive
   */
  record Go(
      long number, int superstep, int phase, long level, Wake wake, Totals totals, List<Row> rows)
      implements Directive {}

  /**
   * Ends the job.
   *
   * @param publish whether to write the result first; not so after a failure
   * @param rows whose bulletins the result must reflect
   */
  record Terminate(long number, boolean publish, Totals totals, List<Row> rows)
      implements Directive {}
}
