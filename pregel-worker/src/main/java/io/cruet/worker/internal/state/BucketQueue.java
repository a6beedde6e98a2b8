package io.cruet.worker.internal.state;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The vertices that have asked, on one thread, to be woken at a level. */
public final class BucketQueue {
  private final Long2ObjectOpenHashMap<IntArrayList> byLevel = new Long2ObjectOpenHashMap<>();
  private final LongHeapPriorityQueue levels = new LongHeapPriorityQueue();

  /**
   * The journal entries of the requests that are not saved yet, or null if the job keeps no
   * versions.
   */
  private final @Nullable LongArrayList unsaved;

  // Consecutive requests are often for the same level.
  private @Nullable IntArrayList lastBucket;
  private long lastLevel;

  BucketQueue(boolean versioned) {
    this.unsaved = versioned ? new LongArrayList() : null;
  }

  public void add(long level, int vertex) {
    if (unsaved != null) {
      write(level, vertex, unsaved);
    }
    if (lastBucket == null || level != lastLevel) {
      lastBucket = bucketOf(level);
      lastLevel = level;
    }
    lastBucket.add(vertex);
  }

  private IntArrayList bucketOf(long level) {
    IntArrayList bucket = byLevel.get(level);
    if (bucket == null) {
      bucket = new IntArrayList();
      byLevel.put(level, bucket);
      levels.enqueue(level);
    }
    return bucket;
  }

  /** Returns the lowest level in this queue, or {@code other} if that is lower. */
  OptionalLong lowest(OptionalLong other) {
    return levels.isEmpty()
        ? other
        : OptionalLong.of(Math.min(levels.firstLong(), other.orElse(Long.MAX_VALUE)));
  }

  /**
   * Removes and visits the vertices queued at {@code level}. No lower level may be in the queue.
   */
  void removeLevel(long level, IntConsumer visitor) {
    if (!levels.isEmpty() && levels.firstLong() == level) {
      lastBucket = null;
      byLevel.remove(levels.dequeueLong()).forEach(visitor);
    }
  }

  void clear() {
    lastBucket = null;
    byLevel.clear();
    levels.clear();
  }

  /** Adds to a journal's entries the requests that have been made since it was last written. */
  public void writeNew(LongArrayList entries) {
    entries.addAll(requireNonNull(unsaved));
    unsaved.clear();
  }

  public void writeAll(LongArrayList entries) {
    requireNonNull(unsaved).clear();
    byLevel.forEach((level, waiting) -> waiting.forEach(vertex -> write(level, vertex, entries)));
  }

  private static void write(long level, int vertex, LongArrayList entries) {
    entries.add(JournalEntry.WAKEUP.head(0, vertex));
    entries.add(level);
  }
}
