package io.cruet.store.internal;

import io.cruet.store.StoreException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Tracks how much of one server's memory is allocated, reserved or free. It is safe for any number
 * of threads.
 */
public final class MemoryQuota {
  private final long capacity;
  private final Map<String, Long> reserves = new HashMap<>();
  private long taken;

  public MemoryQuota(long capacity) {
    this.capacity = capacity;
  }

  public synchronized long free() {
    return capacity - taken;
  }

  public synchronized void reserve(String namespace, long bytes) {
    claim(bytes);
    reserves.merge(namespace, bytes, Long::sum);
  }

  public synchronized void unreserve(String namespace, long bytes) {
    taken -= withdraw(namespace, bytes);
  }

  /** Charges an extent to the quota, using its namespace's reservation first. */
  public synchronized void take(String namespace, long bytes) {
    claim(Math.max(0, bytes - reserves.getOrDefault(namespace, 0L)));
    withdraw(namespace, bytes);
  }

  public synchronized void give(long bytes) {
    taken -= bytes;
  }

  private void claim(long bytes) {
    if (bytes > capacity - taken) {
      throw new StoreException(
          StoreException.Reason.FULL,
          String.format(
              Locale.ROOT, "only %,d of its %,d bytes are free", capacity - taken, capacity));
    }
    taken += bytes;
  }

  /** Removes at most that many bytes from a namespace's reserve, and returns how many. */
  private long withdraw(String namespace, long bytes) {
    long held = reserves.getOrDefault(namespace, 0L);
    if (held > bytes) {
      reserves.put(namespace, held - bytes);
      return bytes;
    }
    reserves.remove(namespace);
    return held;
  }
}
