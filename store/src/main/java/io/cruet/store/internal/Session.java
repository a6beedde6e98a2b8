package io.cruet.store.internal;

import io.cruet.store.ElementType;
import io.cruet.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** One client's control path: it stripes regions over the servers and keeps the catalog in step. */
public final class Session implements AutoCloseable {
  public static final int DEFAULT_CHUNK_BYTES = 2 << 20;

  private final Catalog catalog;
  private final Transport transport;
  private final String client;
  private final int chunkBytes;
  private final Map<String, Connection> connections = new ConcurrentHashMap<>();

  /** Rotates the first server, so that regions of one chunk spread too. */
  private final AtomicInteger turn = new AtomicInteger();

  public Session(Catalog catalog, Transport transport, String client, int chunkBytes) {
    if (Integer.bitCount(chunkBytes) != 1 || chunkBytes < Long.BYTES) {
      throw new IllegalArgumentException(
          "a chunk must be a power of two of at least 8 bytes, not " + chunkBytes);
    }
    this.catalog = catalog;
    this.transport = transport;
    this.client = client;
    this.chunkBytes = chunkBytes;
  }

  /** Returns a connection to each server that is in the store now. */
  public List<Connection> connections() {
    return catalog.servers().stream().map(this::connection).toList();
  }

  public void reserve(String namespace, long bytes) {
    List<Connection> servers = connections();
    long share = -Math.floorDiv(-bytes, servers.size());
    int reserved = 0;
    try {
      for (; reserved < servers.size(); reserved++) {
        servers.get(reserved).reserve(namespace, share);
      }
    } catch (StoreException e) {
      servers.subList(0, reserved).forEach(server -> server.unreserve(namespace, share));
      throw e;
    }
  }

  public Descriptor allocate(RegionName name, ElementType<?> type, long length, String owner) {
    List<String> servers = catalog.servers();
    int chunkLength = chunkBytes / type.bytes();
    long chunks = (length + chunkLength - 1) / chunkLength;
    int width = (int) Math.max(1, Math.min(servers.size(), chunks));
    long stripe = (long) width * chunkLength;
    int first = Math.floorMod(turn.getAndIncrement(), servers.size());
    List<Extent> extents = new ArrayList<>();
    try {
      for (int i = 0; i < width; i++) {
        long inLastStripe =
            Math.max(0, Math.min(chunkLength, length % stripe - (long) i * chunkLength));
        long share = length / stripe * chunkLength + inLastStripe;
        String server = servers.get((first + i) % servers.size());
        extents.add(
            new Extent(server, connection(server).allocate(name, type, share, chunkLength)));
      }
      Descriptor region = new Descriptor(name, type, length, chunkLength, List.copyOf(extents));
      catalog.create(region, owner, client);
      return region;
    } catch (StoreException e) {
      extents.forEach(this::free);
      throw e;
    }
  }

  public Descriptor open(RegionName name) {
    return catalog.addReader(name, client);
  }

  public <A> List<ExtentAccess<A>> attach(Descriptor region, ElementType<A> type) {
    return region.extents().stream()
        .map(extent -> connection(extent.server()).attach(extent.id(), type))
        .toList();
  }

  public void seal(Descriptor region) {
    region.extents().forEach(extent -> connection(extent.server()).seal(extent.id()));
  }

  public List<String> regions(String namespace) {
    return catalog.regions(namespace);
  }

  public void release(Descriptor region) {
    free(catalog.release(region));
  }

  public void release(String namespace, String owner) {
    free(catalog.release(namespace, owner));
  }

  public void close(Descriptor region) {
    free(catalog.removeReader(region, client));
  }

  @Override
  public void close() {
    free(catalog.removeClient(client));
    connections.values().forEach(Connection::close);
    connections.clear();
  }

  private void free(List<Descriptor> abandoned) {
    abandoned.forEach(region -> region.extents().forEach(this::free));
  }

  private void free(Extent extent) {
    connection(extent.server()).free(extent.id());
  }

  private Connection connection(String server) {
    return connections.computeIfAbsent(server, id -> transport.connect(id, client));
  }
}
