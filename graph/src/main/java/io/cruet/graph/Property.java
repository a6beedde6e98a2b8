package io.cruet.graph;

/**
 * An open property, whose values are read through a {@link VertexView}. It is thread-safe.
 *
 * <p>A write is visible at once through the object that made it. Another object sees it only after
 * it has reached the store, and that object has then fetched the value's block, been {@linkplain
 * #refresh refreshed}, or been {@linkplain VertexView#forceRead forced to read} the value. Only
 * Cruet implements this; later releases may add methods.
 */
public interface Property extends AutoCloseable {
  PropertyInfo info();

  /** Sends buffered writes to the store. */
  void flush();

  /**
   * Discards the cached values. It does nothing if the property is open for writing, because they
   * are then the latest. A handle that has a block pinned keeps it until it moves on to another.
   */
  void refresh();

  /**
   * Closes the property. If it was open for writing, this flushes it, waits until it is in the
   * cluster's data directory if there is one, and lets others write it.
   */
  @Override
  void close();
}
