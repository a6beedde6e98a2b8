package io.cruet.graph;

/**
 * An open column, whose values a {@link VertexView} reads. Any number of threads may share it.
 *
 * <p>A write is seen at once through the object that made it. Through any other, it is seen once it
 * has reached the store, and that object has then fetched the value's block, been refreshed, or
 * been made to read the value. Only Cruet implements this; later releases may add methods.
 */
public interface Property extends AutoCloseable {
  PropertyInfo info();

  /** Sends the writes that wait in the cache to the store. */
  void flush();

  /**
   * Forgets the cached values, unless it is open for writing, when they are the latest. A handle
   * that has a block pinned keeps it until it moves on to another.
   */
  void refresh();

  /**
   * If it was opened for writing, this flushes it, waits until any data directory has it, and lets
   * others write.
   */
  @Override
  void close();
}
