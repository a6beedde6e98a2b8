package io.cruet.graph;

/** The counters of a block cache. Only Cruet implements this; later releases may add methods. */
public interface CacheCounts {
  /** Returns how often a requested block was already in the cache. */
  long hits();

  /** Returns how often a requested block was not in the cache. */
  long misses();

  long evictions();

  /** Returns the number of bytes that the cache holds now. */
  long bytes();
}
