package io.cruet.graph;

import java.util.List;

/**
 * Online access to a graph through a cache of its own. Any number of threads may share it, but not
 * its handles.
 *
 * <p>Ids run from 0 up to the number of vertices, and say nothing about names. Wrong input throws
 * {@link BadInputException}, and a failure of the store {@link io.cruet.store.StoreException}. Only
 * Cruet implements this and what it returns; later releases may add methods.
 */
public interface Explorer extends AutoCloseable {
  GraphInfo info();

  /** Returns the id of the vertex with a name, or -1. It is a binary search. */
  long idOf(String name);

  /**
   * Returns a handle on a vertex. It keeps the blocks that it touches pinned until it moves on or
   * is closed.
   */
  VertexHandle vertex(long id);

  /** Returns the vertices from one id up to another, for reading. */
  VertexRange<VertexView> range(long from, long to);

  /**
   * As {@link #range}, for writing too. Its writes go to the store many at a time, and at the
   * latest when it ends.
   */
  VertexRange<VertexHandle> writingRange(long from, long to);

  /** Returns the properties as they are now, in the order of their names. */
  List<PropertyInfo> properties();

  /**
   * Opens a property for reading. If a job replaces the column, this goes on showing the old one.
   */
  Property property(String name);

  /**
   * Opens a property of numbers for writing too, and creates it with no values if it is new. Until
   * it is closed, no other client or job can write it.
   */
  Property writableProperty(PropertyInfo property);

  /** Removes a property that nobody is writing. */
  void dropProperty(String name);

  Queries queries();

  CacheCounts cacheCounts();

  /** Closes the properties that are still open too, which flushes them. */
  @Override
  void close();
}
