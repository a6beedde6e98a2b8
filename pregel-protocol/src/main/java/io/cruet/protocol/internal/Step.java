package io.cruet.protocol.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One round of work between two barriers, with its inputs. The inputs are not modified until the
 * step has been committed. Posting a step commits the one before, so the <em>clear</em> message of
 * Carafe's protocol is not needed.
 *
 * @param superstep -1 for initialization, and one higher for every later step of any kind
 * @param gathers how many earlier steps were gather steps, which the program does not see as
 *     supersteps
 * @param rows the outboxes of the previous step, with the messages and shared sections to receive
 * @param versions the saved state of the vertices, or empty if the job saves no state
 * @param changes the log of all graph mutations so far, or null if there are none
 */
public record Step(
    Kind kind,
    int superstep,
    int gathers,
    int phase,
    long level,
    Wake wake,
    AggregatorValues totals,
    List<RowRef> rows,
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
   * What workers do in a step. In {@code GATHER}, broadcasts cross the edges of a vertex cut and no
   * vertex runs. In {@code PUBLISH}, workers write the result. In {@code END}, they do nothing.
   */
  public enum Kind {
    INITIALIZE,
    COMPUTE,
    GATHER,
    PUBLISH,
    END
  }

  /** Which halted vertices a superstep wakes, in addition to those that have messages. */
  public enum Wake {
    NONE,
    LEVEL,
    ALL
  }

  /**
   * Returns the superstep number that the program sees. A gather step has the number of the
   * superstep that follows it.
   */
  public int number() {
    return superstep - gathers;
  }

  /** Returns the superstep that follows this gather. */
  public Step afterGather(List<RowRef> partial, List<StateVersion> kept) {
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
