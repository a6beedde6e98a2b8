package io.cruet.api;

/**
 * A run of consecutive vertices that one thread has to itself in {@link
 * PartitionView#forEachBlock}. It is valid only during that call. The edges and names of any vertex
 * can be read through it, and the values of its own vertices can be set. Only Cruet implements
 * this; later releases may add methods.
 */
public interface VertexBlock {
  /** Returns the first id in the block. */
  long start();

  /** Returns the id after the last. */
  long end();

  int outDegree(long id);

  int inDegree(long id);

  /** Returns the id at the far end of one of a vertex's out-edges, which count from 0. */
  long outNeighbor(long id, int edge);

  /** Returns the id at the far end of one of a vertex's in-edges, which count from 0. */
  long inNeighbor(long id, int edge);

  /** Returns how many vertices have a smaller name. See {@link VertexProgram#nameOrder}. */
  long nameOrder(long id);

  /**
   * Sets the value of one of the block's vertices. The program must be a {@link LongVertex} or a
   * {@link DoubleVertex}.
   */
  void setValue(long id, long value);

  /** Sets the value of one of the block's vertices. The program must be a {@link DoubleVertex}. */
  void setValue(long id, double value);
}
