package io.cruet.store.internal.local;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import io.cruet.store.internal.Connection;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionName;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A memory server within this process. It keeps the accounts; its extents keep the data. */
final class LocalServer {
  private final long capacity;
  private final ChunkPool chunks = new ChunkPool();
  private final Map<Long, LocalExtent<?>> extents = new HashMap<>();
  private final Map<String, Long> reserves = new HashMap<>();
  private final Set<String> fenced = ConcurrentHashMap.newKeySet();
  private long taken;
  private long nextExtent;

  LocalServer(long capacity) {
    this.capacity = capacity;
  }

  Connection connect(String client) {
    return new LocalConnection(client);
  }

  private void take(long bytes, String purpose) {
    if (bytes > capacity - taken) {
      throw new StoreException(
          StoreException.Reason.FULL,
          "the store is full: "
              + purpose
              + " needs "
              + bytes
              + " more bytes, and "
              + (capacity - taken)
              + " of "
              + capacity
              + " are free");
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

  private synchronized LocalExtent<?> extent(long id) {
    LocalExtent<?> extent = extents.get(id);
    if (extent == null) {
      throw new StoreException(StoreException.Reason.MISSING, "extent " + id + " has been freed");
    }
    return extent;
  }

  private final class LocalConnection implements Connection {
    private final String client;

    LocalConnection(String client) {
      this.client = client;
    }

    @Override
    public long freeBytes() {
      synchronized (LocalServer.this) {
        return capacity - taken;
      }
    }

    @Override
    public void reserve(String namespace, long bytes) {
      synchronized (LocalServer.this) {
        take(bytes, "namespace " + namespace);
        reserves.merge(namespace, bytes, Long::sum);
      }
    }

    @Override
    public void unreserve(String namespace, long bytes) {
      synchronized (LocalServer.this) {
        taken -= withdraw(namespace, bytes);
      }
    }

    @Override
    public long allocate(RegionName region, ElementType<?> type, long length, int chunkLength) {
      synchronized (LocalServer.this) {
        long bytes = length * type.bytes();
        take(
            Math.max(0, bytes - reserves.getOrDefault(region.namespace(), 0L)), "region " + region);
        withdraw(region.namespace(), bytes);
        extents.put(nextExtent, new LocalExtent<>(region, type, length, chunkLength, chunks));
        return nextExtent++;
      }
    }

    @Override
    public <A> ExtentAccess<A> attach(long extent, ElementType<A> type) {
      return extent(extent).as(type).access(client, fenced);
    }

    @Override
    public void seal(long extent) {
      extent(extent).seal();
    }

    @Override
    public void fence(String other) {
      fenced.add(other);
      synchronized (LocalServer.this) {
        extents.values().forEach(LocalExtent::awaitTransfers);
      }
    }

    @Override
    public void free(long id) {
      synchronized (LocalServer.this) {
        taken -= extent(id).free();
        extents.remove(id);
      }
    }

    @Override
    public void close() {
      // A connection within a process holds nothing.
    }
  }
}
