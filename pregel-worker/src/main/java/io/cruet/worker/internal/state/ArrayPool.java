package io.cruet.worker.internal.state;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A worker's large arrays, kept from job to job until the garbage collector frees them. Fresh
 * memory costs a page fault for each page and a copy by the collector, which is as much as a short
 * job's work. It is safe for any number of threads.
 */
public final class ArrayPool {
  private final Map<Integer, Deque<WeakReference<long[]>>> free = new HashMap<>();

  /** Held weakly too, as a partition may leave in the middle of a job. */
  private final List<WeakReference<long[]>> lent = new ArrayList<>();

  /** Returns an array whose contents may be an earlier job's. It is good until {@link #reclaim}. */
  public synchronized long[] take(int length) {
    Deque<WeakReference<long[]>> alike = free.get(length);
    long[] array = null;
    while (array == null && alike != null && !alike.isEmpty()) {
      array = alike.pop().get();
    }
    long[] taken = array == null ? new long[length] : array;
    lent.add(new WeakReference<>(taken));
    return taken;
  }

  /** Takes back every array at the end of a job, to be lent again or else to be forgotten. */
  public synchronized void reclaim(boolean reusable) {
    free.values().forEach(alike -> alike.removeIf(reference -> reference.refersTo(null)));
    free.values().removeIf(Deque::isEmpty);
    for (WeakReference<long[]> reference : lent) {
      long[] array = reference.get();
      if (array != null && reusable) {
        free.computeIfAbsent(array.length, length -> new ArrayDeque<>()).push(reference);
      }
    }
    lent.clear();
  }
}
