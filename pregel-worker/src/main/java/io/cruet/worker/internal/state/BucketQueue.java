package io.cruet.worker.internal.state;

import static java.util.Objects.requireNonNull;

import io.cruet.worker.internal.recovery.JournalEntry;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The vertices that one thread has put down to be woken, by level. */
public final class BucketQueue {
  private final Long2ObjectOpenHashMap<IntArrayList> byLevel = new Long2ObjectOpenHashMap<>();
  private final LongHeapPriorityQueue levels = new LongHeapPriorityQueue();

  /** The entries of those that no version has yet, or null if the job keeps no versions. */
  private final @Nullable LongArrayList unsaved;

  BucketQueue(boolean versioned) {
    this.unsaved = versioned ? new LongArrayList() : null;
  }

  public void add(long level, int vertex) {
    if (unsaved != null) {
      write(level, vertex, unsaved);
    }
    IntArrayList waiting = byLevel.get(level);
    if (waiting == null) {
      waiting = new IntArrayList();
      byLevel.put(level, waiting);
      levels.enqueue(level);
    }
    waiting.add(vertex);
  }

  /** Returns the lower of a level and the lowest here. */
  OptionalLong lowest(OptionalLong other) {
    return levels.isEmpty()
        ? other
        : OptionalLong.of(Math.min(levels.firstLong(), other.orElse(Long.MAX_VALUE)));
  }

  /** Wakes and forgets the vertices of a level, than which none is lower. */
  void ring(long level, IntConsumer wake) {
    if (!levels.isEmpty() && levels.firstLong() == level) {
      byLevel.remove(levels.dequeueLong()).forEach(wake);
    }
  }

  void clear() {
    byLevel.clear();
    levels.clear();
  }

  /** Adds to a journal's entries the alarms that have been set since it was last written. */
  public void writeNew(LongArrayList entries) {
    entries.addAll(requireNonNull(unsaved));
    unsaved.clear();
  }

  public void writeAll(LongArrayList entries) {
    requireNonNull(unsaved).clear();
    byLevel.forEach((level, waiting) -> waiting.forEach(vertex -> write(level, vertex, entries)));
  }

  private static void write(long level, int vertex, LongArrayList entries) {
    entries.add(JournalEntry.ALARM.head(0, vertex));
    entries.add(level);
  }
}
