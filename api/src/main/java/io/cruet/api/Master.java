package io.cruet.api;

/**
 * The job as {@link VertexProgram#betweenSupersteps} and {@link VertexProgram#afterInitialize} see
 * it. Of several calls that halt or start a phase, the last takes effect. Only Cruet implements
 * this; later releases may add methods.
 */
public interface Master {
  /** Returns how many vertices have not voted to halt. */
  long awakeVertices();

  /** Returns how many messages this superstep sent, before any were combined. */
  long messagesSent();

  /**
   * Returns whether the job would end: all vertices have halted, none waits for a level, and no
   * message or change to the graph is on its way.
   */
  boolean isQuiet();

  /** Starts the phase after the current one. */
  void nextPhase();

  /**
   * Sets {@link VertexProgram#phase}, wakes every vertex, and drops all requests to be woken at a
   * level. Messages on their way still arrive.
   */
  void startPhase(int phase);

  /**
   * Records a figure of the whole job, such as a count or an error, for the user to see. A later
   * figure replaces an earlier one of the same name.
   */
  void report(String name, double value);

  /** Ends the job, with the values as they are. Messages on their way are dropped. */
  void halt();

  /** As {@link #halt}, but the result says that it has not converged. */
  void haltUnconverged();

  /**
   * Ends the job with no result, because this graph has no answer. It takes effect when the hook
   * returns, and the user sees the reason as a failure of the job.
   */
  void fail(String reason);
}
