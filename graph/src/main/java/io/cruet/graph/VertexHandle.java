package io.cruet.graph;

/**
 * A vertex whose properties can also be written, if they are {@linkplain Explorer#writableProperty
 * open for writing}. Only Cruet implements this; later releases may add methods.
 */
public interface VertexHandle extends VertexView, AutoCloseable {
  /** Moves to another vertex, which costs less than a new handle. */
  VertexHandle moveTo(long id);

  void setLong(Property property, long value);

  void setDouble(Property property, double value);

  void setLong(Property property, int edge, long value);

  void setDouble(Property property, int edge, double value);

  /** Sends the values of this vertex, or of its out-edges, to the store now. */
  void forceWrite(Property property);

  /** Unpins the handle's blocks. The handle can still be moved and used again. */
  @Override
  void close();
}
