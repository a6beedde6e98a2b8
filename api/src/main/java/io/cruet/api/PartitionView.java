package io.cruet.api;

import java.util.function.Consumer;

/**
 * A range of vertices, as {@link VertexProgram#beforeSuperstep} and {@link
 * VertexProgram#afterSuperstep} see it. It is valid only during that call. Only Cruet implements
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
   * can, except read messages.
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

  /**
   * Cuts the range into blocks, and calls the action for each, on all of the worker's threads at
   * once. It returns when all calls have. The action must be thread-safe, and must use the block
   * that it is given, and none of the program's own methods.
   */
  void forEachBlock(Consumer<VertexBlock> action);

  /**
   * Returns whether in-edges are worth reading where out-edges would do. They are not if they would
   * have to be built for this job alone.
   */
  boolean inEdgesAreCheap();
}
