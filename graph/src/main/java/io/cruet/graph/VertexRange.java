package io.cruet.graph;

/**
 * Vertices in the order of their ids. Iterating moves one handle, and the end of a loop closes it;
 * close the range if a loop may end early. Only Cruet implements this; later releases may add
 * methods.
 */
public interface VertexRange<V extends VertexView> extends Iterable<V>, AutoCloseable {
  @Override
  void close();
}
