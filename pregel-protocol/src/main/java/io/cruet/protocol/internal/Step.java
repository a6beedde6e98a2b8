package io.cruet.protocol.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One round of work, with its inputs, which stay untouched until it has been committed. A new step
 * commits the one before, so Carafe's <em>clear</em> needs no message.
 *
 * @param superstep is -1 for initializing, and counts every step from there on
 * @param gathers how many of the steps before were gathers, which are no supersteps to the program
 * @param rows the mail and the bulletins to receive
 * @param versions the vertices' state, or none if the job keeps no versions
 * @param changes every change to the graph so far, or null if there is none
 */
public record Step(
    Kind kind,
    int superstep,
    int gathers,
    int phase,
    long level,
    Wake wake,
    AggregatorValues totals,
    List<OutboxRef> rows,
    List<StateVersion> versions,
    @Nullable JournalRef changes) {
  public static final Step FIRST =
      new Step(
          Kind.INITIALIZE,
          -1,
          0,
          0,
          0,
          Wake.ALL,
          AggregatorValues.NONE,
          List.of(),
          List.of(),
          null);

  /**
   * What workers do in it. In a gather, broadcasts cross the edges of a vertex cut, and no vertex
   * runs. At the end they do nothing.
   */
  public enum Kind {
    INITIALIZE,
    COMPUTE,
    GATHER,
    PUBLISH,
    END
  }

  /** Which sleeping vertices a superstep wakes, beside those with mail. */
  public enum Wake {
    NONE,
    LEVEL,
    ALL
  }

  /**
   * Returns the number of the superstep as the program knows it. A gather has that of the superstep
   * that follows.
   */
  public int number() {
    return superstep - gathers;
  }

  /** Returns the superstep that follows this gather. */
  public Step afterGather(List<OutboxRef> partial, List<StateVersion> kept) {
    return new Step(
        Kind.COMPUTE,
        superstep + 1,
        gathers + 1,
        phase,
        level,
        wake,
        totals,
        partial,
        kept,
        changes);
  }

  public Step withChanges(JournalRef longer) {
    return new Step(kind, superstep, gathers, phase, level, wake, totals, rows, versions, longer);
  }

  /** Returns the step that follows publishing. */
  public Step end() {
    return new Step(
        Kind.END,
        superstep + 1,
        gathers,
        phase,
        level,
        wake,
        AggregatorValues.NONE,
        List.of(),
        List.of(),
        changes);
  }
}
