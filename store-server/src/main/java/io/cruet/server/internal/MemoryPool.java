package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.MemoryQuota;
import io.cruet.store.internal.TimeoutScale;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The state of a memory server, shared by all transports: its quota, its extents and its fenced
 * clients. It is safe for any number of threads.
 */
final class MemoryPool implements AutoCloseable {
  /**
   * How long a new extent may be missing from the catalog before its client is taken to have died.
   */
  private static final Duration GRACE = TimeoutScale.seconds(60);

  /**
   * How long a new extent may be missing from the catalog after its client's last connection has
   * closed.
   */
  private static final Duration SHORT_GRACE = TimeoutScale.seconds(5);

  final MemoryQuota quota;
  final RdmaAvailability rdma;

  private final OffHeapMemory.Source source;
  private final Map<Long, ServerExtent> extents = new ConcurrentHashMap<>();
  private final Set<String> fenced = ConcurrentHashMap.newKeySet();

  private final Map<String, Integer> connections = new ConcurrentHashMap<>();

  MemoryPool(long capacity, OffHeapMemory.Source source, RdmaAvailability rdma) {
    this.rdma = rdma;
    this.quota = new MemoryQuota(capacity);
    this.source = source;
  }

  String sharedFolder() {
    return source.folder();
  }

  void connectionOpened(String client) {
    connections.merge(client, 1, Integer::sum);
  }

  /**
   * Records a closed TCP connection. With the client's last one its queue pair is destroyed too,
   * because a machine that dies never closes it.
   */
  void connectionClosed(String client) {
    connections.compute(
        client,
        (name, count) -> {
          if (count != null && count > 1) {
            return count - 1;
          }
          rdma.drop(client);
          return null;
        });
  }

  void allocate(String client, long id, String namespace, long bytes) {
    checkUnfenced(client);
    quota.take(namespace, bytes);
    try {
      ServerExtent extent = new ServerExtent(client, namespace, bytes, take(bytes));
      if (extents.putIfAbsent(id, extent) != null) {
        extent.free();
        throw new StoreException(StoreException.Reason.EXISTS, "extent " + id + " exists already");
      }
    } catch (StoreException e) {
      quota.give(bytes);
      throw e;
    }
  }

  private OffHeapMemory take(long bytes) {
    try {
      return source.take(bytes);
    } catch (IOException e) {
      throw new StoreException(StoreException.Reason.FULL, String.valueOf(e.getMessage()), e);
    }
  }

  ServerExtent extent(long id) {
    ServerExtent extent = extents.get(id);
    if (extent == null) {
      throw new StoreException(StoreException.Reason.MISSING, "the region has been freed");
    }
    return extent;
  }

  boolean isFenced(String client) {
    return fenced.contains(client);
  }

  void write(String client, long id, long offset, ByteBuf data) {
    extent(id).write(offset, data, () -> checkUnfenced(client));
  }

  private void checkUnfenced(String client) {
    if (isFenced(client)) {
      throw new StoreException(
          StoreException.Reason.FENCED, "client " + client + " is fenced, and cannot write");
    }
  }

  /**
   * Allows a client's next RDMA connection. A fenced client is refused even for reading, because
   * all clients share the same keys.
   */
  void expect(String client, InetSocketAddress source) {
    rdma.listener().expect(client, source, () -> checkUnfenced(client));
  }

  void grant(String client, long id, boolean writable, ByteBuf reply) {
    checkUnfenced(client);
    extent(id).grant(rdma.listener().registry(), writable, reply);
  }

  void fence(String client) {
    fenced.add(client);
    rdma.drop(client);
    extents.values().forEach(extent -> extent.fence(client, () -> take(extent.bytes)));
  }

  void free(long id) {
    ServerExtent extent = extents.remove(id);
    if (extent != null) {
      extent.free();
      quota.give(extent.bytes);
    }
  }

  /**
   * Frees the extents whose regions have been removed from the catalog, or were not added to it
   * within the grace period.
   */
  void keepOnly(Set<Long> catalogued, long listedNanos) {
    extents.forEach(
        (id, extent) -> {
          if (connections.containsKey(extent.creator)) {
            extent.creatorSeenNanos = listedNanos;
          }
          if (catalogued.contains(id)) {
            extent.catalogued = true;
          } else if (extent.catalogued
              || listedNanos - extent.createdNanos > GRACE.toNanos()
              || listedNanos - extent.creatorSeenNanos > SHORT_GRACE.toNanos()) {
            free(id);
          }
        });
  }

  @Override
  public void close() {
    extents.keySet().forEach(this::free);
    rdma.close();
    source.close();
  }
}
