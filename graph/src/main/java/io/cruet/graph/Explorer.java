package io.cruet.graph;

import java.util.List;

/**
 * Interactive access to a graph's vertices, properties and queries, through its own block cache. An
 * explorer is thread-safe, but each of its handles is for one thread.
 *
 * <p>Ids run from 0 to one less than the number of vertices, and are unrelated to names. Wrong
 * input throws {@link BadInputException}, and a failure of the store throws {@link
 * io.cruet.store.StoreException}. Only Cruet implements this and what it returns; later releases
 * may add methods.
 */
public interface Explorer extends AutoCloseable {
  GraphInfo info();

  /** Returns the id of the vertex with a name, or -1. It is a binary search. */
  long idOf(String name);

  /**
   * Returns a handle on a vertex. The blocks that the handle reads stay pinned in the cache, so
   * they cannot be evicted, until it moves on or is closed.
   */
  VertexHandle vertex(long id);

  /**
   * Returns the vertices with ids from {@code from}, inclusive, to {@code to}, exclusive, for
   * reading.
   */
  VertexRange<VertexView> range(long from, long to);

  /**
   * Returns the vertices with ids from {@code from}, inclusive, to {@code to}, exclusive, for
   * reading and writing. Writes go to the store in batches, at the latest when the range is closed.
   */
  VertexRange<VertexHandle> writingRange(long from, long to);

  /** Returns the properties as they are now, in the order of their names. */
  List<PropertyInfo> properties();

  /**
   * Opens a property for reading. If a job replaces the column, the open property keeps the old
   * values.
   */
  Property property(String name);

  /**
   * Opens a numeric property for reading and writing, and creates it with no values if it does not
   * exist. Until it is closed, no other client or job can write it.
   */
  Property writableProperty(PropertyInfo property);

  /** Removes a property that nobody is writing. */
  void dropProperty(String name);

  Queries queries();

  CacheCounts cacheCounts();

  /** Closes the explorer, and flushes and closes any properties that are still open. */
  @Override
  void close();
}
