package io.cruet.graph.internal.storage.cache;

import io.cruet.store.Batch;
import io.cruet.store.StoreException;
import java.util.HashMap;
import java.util.Map;

/**
 * Writes an unsealed array of words through its cache. It is safe for any number of threads.
 *
 * <p>A block with writes that the store lacks stays pinned, so eviction never has to write. When
 * such blocks take a quarter of the cache, all are flushed.
 */
public final class WordWriter {
  private static final int CACHE_SHARE = 4;

  private final BlockArray<long[]> array;
  private final ClockCache cache;

  /** For each such block, the first and the last place that was written. */
  private final Map<CacheFrame<long[]>, int[]> dirty = new HashMap<>();

  public WordWriter(BlockArray<long[]> array, ClockCache cache) {
    this.array = array;
    this.cache = cache;
  }

  /** Writes to the cached block and, unless it may wait, to the store. */
  public synchronized void set(BlockCursor<long[]> cursor, long index, long word, boolean mayWait) {
    int at = cursor.seek(index);
    long before = cursor.array()[at];
    cursor.array()[at] = word;
    if (!mayWait) {
      try {
        array.mapping().write(index, cursor.array(), at, 1);
      } catch (StoreException e) {
        cursor.array()[at] = before;
        throw e;
      }
      return;
    }
    int[] span = dirty.get(cursor.frame());
    if (span == null) {
      span = new int[] {at, at};
      cache.pinAgain(cursor.frame());
      dirty.put(cursor.frame(), span);
    }
    span[0] = Math.min(span[0], at);
    span[1] = Math.max(span[1], at);
    if (dirty.size() > 1
        && (long) dirty.size() * cache.blockBytes() > cache.capacity() / CACHE_SHARE) {
      flush();
    }
  }

  /** There is one writer, so the words between those that it wrote are as the store has them. */
  public synchronized void flush() {
    Batch batch = new Batch();
    dirty.forEach(
        (frame, span) ->
            array
                .mapping()
                .write(
                    array.startOf(frame.block) + span[0],
                    frame.data(),
                    span[0],
                    span[1] - span[0] + 1,
                    batch));
    batch.await();
    dirty.keySet().forEach(cache::unpin);
    dirty.clear();
  }
}
