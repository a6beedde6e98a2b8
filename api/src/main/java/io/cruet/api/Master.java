package io.cruet.api;

/**
 * The job as {@link VertexProgram#betweenSupersteps} sees it. Only Cruet implements this; later
 * releases may add methods.
 */
public interface Master {
  /** Returns how many vertices have not voted to halt. */
  long awakeVertices();

  /** Returns how many messages this superstep sent, before any were combined. */
  long messagesSent();

  /** Returns whether all vertices sleep and no mail is on its way, so that the job would end. */
  boolean isQuiet();

  /** Adds one to {@link VertexProgram#phase}, and wakes every vertex. */
  void nextPhase();

  /** Ends the job, with the values as they are. Mail on its way is dropped. */
  void halt();

  /** As {@link #halt}, but the result says that it has not converged. */
  void haltUnconverged();

  /** Ends the job with no result, because this graph has no answer. The user sees the reason. */
  void fail(String reason);
}
