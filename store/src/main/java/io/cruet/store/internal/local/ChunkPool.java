package io.cruet.store.internal.local;

import io.cruet.store.ElementType;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A pool of freed chunk arrays. Reusing them keeps the heap from growing between full collections.
 * They are held by weak references, so the garbage collector can reclaim an idle pool.
 */
final class ChunkPool {
  private final Map<ElementType<?>, Map<Integer, Deque<WeakReference<Object>>>> free =
      new HashMap<>();

  synchronized void give(ElementType<?> type, int length, Object chunk) {
    free.computeIfAbsent(type, t -> new HashMap<>())
        .computeIfAbsent(length, n -> new ArrayDeque<>())
        .push(new WeakReference<>(chunk));
  }

  /** Returns a zeroed array. */
  @SuppressWarnings("unchecked") // The pool is keyed by element type.
  <A> A take(ElementType<A> type, int length) {
    Object used = poll(type, length);
    return used == null ? type.newArray(length) : (A) zero(used);
  }

  private static Object zero(Object chunk) {
    if (chunk instanceof long[] longs) {
      Arrays.fill(longs, 0);
    } else if (chunk instanceof int[] ints) {
      Arrays.fill(ints, 0);
    } else if (chunk instanceof short[] shorts) {
      Arrays.fill(shorts, (short) 0);
    } else {
      Arrays.fill((byte[]) chunk, (byte) 0);
    }
    return chunk;
  }

  private synchronized @Nullable Object poll(ElementType<?> type, int length) {
    Deque<WeakReference<Object>> alike = free.getOrDefault(type, Map.of()).get(length);
    while (alike != null && !alike.isEmpty()) {
      Object chunk = alike.pop().get();
      if (chunk != null) {
        return chunk;
      }
    }
    return null;
  }
}
