package io.cruet.worker.internal.objects;

import org.jspecify.annotations.Nullable;

/**
 * Brings the objects of a group of 64 vertices into the processor's cache before they are used.
 * Values lie scattered over the heap. A loop that does real work on each waits for one cache miss
 * at a time, whereas this short one has many in flight. Each thread has its own.
 */
public final class ObjectPrefetcher {
  /** Counting something keeps the compiler from removing the loads. */
  @SuppressWarnings("UnusedVariable")
  private int strings;

  /** Loads the header of {@code objects[first + i]} for each bit {@code i} that is set. */
  public void load(@Nullable Object[] objects, int first, long chosen) {
    int count = 0;
    for (long rest = chosen; rest != 0; rest &= rest - 1) {
      count += objects[first + Long.numberOfTrailingZeros(rest)] instanceof String ? 1 : 0;
    }
    strings += count;
  }
}
