package io.cruet.graph;

/** What a cache has done so far. Only Cruet implements this; later releases may add methods. */
public interface CacheCounts {
  /** Returns how often a block was there when it was pinned. */
  long hits();

  /** Returns how often it was not. */
  long misses();

  long evictions();

  /** Returns what it holds now. */
  long bytes();
}
