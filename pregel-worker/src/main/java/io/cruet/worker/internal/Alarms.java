package io.cruet.worker.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.OptionalLong;
import java.util.function.IntConsumer;

/** The vertices that one thread has put down to be woken, by level. */
final class Alarms {
  private final Long2ObjectOpenHashMap<IntArrayList> byLevel = new Long2ObjectOpenHashMap<>();
  private final LongHeapPriorityQueue levels = new LongHeapPriorityQueue();

  void add(long level, int vertex) {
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
}
