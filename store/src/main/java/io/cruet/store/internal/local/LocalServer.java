package io.cruet.store.internal.local;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.MemoryQuota;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.ServerConnection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An in-process memory server. It tracks the quota and the fenced clients, and its {@link
 * LocalExtent}s hold the data.
 */
final class LocalServer {
  private final MemoryQuota quota;
  private final ChunkPool chunks = new ChunkPool();
  private final Map<Long, LocalExtent<?>> extents = new HashMap<>();

  private final Set<String> fenced = ConcurrentHashMap.newKeySet();

  LocalServer(long capacity) {
    this.quota = new MemoryQuota(capacity);
  }

  ServerConnection connect(String client) {
    return new LocalConnection(client);
  }

  private synchronized LocalExtent<?> extent(long id) {
    LocalExtent<?> extent = extents.get(id);
    if (extent == null) {
      throw new StoreException(StoreException.Reason.MISSING, "extent " + id + " has been freed");
    }
    return extent;
  }

  private final class LocalConnection implements ServerConnection {
    private final String client;

    LocalConnection(String client) {
      this.client = client;
    }

    @Override
    public long freeBytes() {
      return quota.free();
    }

    @Override
    public void reserve(String namespace, long bytes) {
      quota.reserve(namespace, bytes);
    }

    @Override
    public void unreserve(String namespace, long bytes) {
      quota.unreserve(namespace, bytes);
    }

    @Override
    public void allocate(RegionDescriptor region, long length) {
      quota.take(region.name().namespace(), length * region.type().bytes());
      synchronized (LocalServer.this) {
        extents.put(
            region.id(),
            new LocalExtent<>(region.name(), region.type(), length, region.chunkLength(), chunks));
      }
    }

    @Override
    public <A> ExtentAccess<A> attach(RegionDescriptor region, ElementType<A> type) {
      return extent(region.id()).as(type).access(client, fenced);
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
        LocalExtent<?> extent = extents.remove(id);
        quota.give(extent == null ? 0 : extent.free());
      }
    }

    @Override
    public void close() {
      // A connection within a process holds nothing.
    }
  }
}
