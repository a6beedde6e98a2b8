package io.cruet.api;

/**
 * A range of vertices, as {@link VertexProgram#beforeSuperstep} and {@link
 * VertexProgram#afterSuperstep} see it. It is good only during that call. Only Cruet implements
 * this; later releases may add methods.
 */
public interface PartitionView {
  /** Returns the first id in the range. */
  long start();

  /** Returns the id after the last. */
  long end();

  /** Returns whether an id is in the range, and its vertex has not been removed. */
  boolean contains(long id);

  /**
   * Makes a vertex of the range the current one. The program can then do all that {@code compute()}
   * can, but read mail.
   */
  void moveTo(long id);

  /** Moves to each vertex in the order of the ids, and calls the action there. */
  default void forEachVertex(Runnable action) {
    for (long id = start(); id < end(); id++) {
      if (contains(id)) {
        moveTo(id);
        action.run();
      }
    }
  }
}
