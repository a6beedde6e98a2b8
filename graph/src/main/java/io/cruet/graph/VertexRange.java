package io.cruet.graph;

/**
 * A range of vertices in id order. The iterator reuses one handle, which is closed when the
 * iteration ends, so close the range if a loop may exit early. Only Cruet implements this; later
 * releases may add methods.
 */
public interface VertexRange<V extends VertexView> extends Iterable<V>, AutoCloseable {
  @Override
  void close();
}
