package io.cruet.store.internal;

import io.cruet.store.ElementType;
import io.cruet.store.Store;
import io.cruet.store.StoreException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * Implements a client's control operations. It stripes new regions over the servers, and keeps the
 * catalog consistent with what the servers hold.
 */
public final class StoreClient implements AutoCloseable {
  public static final int DEFAULT_CHUNK_BYTES = 2 << 20;

  private final RegionCatalog catalog;
  private final Transport transport;
  private final String client;
  private final int chunkBytes;
  private final Map<String, ServerConnection> connections = new ConcurrentHashMap<>();

  /** Rotates the first server, so that regions of one chunk spread too. */
  private final AtomicInteger turn = new AtomicInteger();

  public StoreClient(RegionCatalog catalog, Transport transport, String client, int chunkBytes) {
    if (Integer.bitCount(chunkBytes) != 1 || chunkBytes < Long.BYTES) {
      throw new IllegalArgumentException(
          "a chunk must be a power of two of at least 8 bytes, not " + chunkBytes);
    }
    this.catalog = catalog;
    this.transport = transport;
    this.client = client;
    this.chunkBytes = chunkBytes;
  }

  /**
   * Wraps this client in a {@link Store}. It uses reflection so that the constructor can stay out
   * of the public API.
   */
  public Store asStore() {
    try {
      Constructor<Store> constructor = Store.class.getDeclaredConstructor(StoreClient.class);
      constructor.setAccessible(true);
      return constructor.newInstance(this);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a store cannot be made of a session", e);
    }
  }

  public String client() {
    return client;
  }

  public RegionCatalog catalog() {
    return catalog;
  }

  /** Returns a connection to each server that is in the store now. */
  public List<ServerConnection> connections() {
    return catalog.servers().stream().map(this::connection).toList();
  }

  public void reserve(String namespace, long bytes) {
    List<ServerConnection> servers = connections();
    requireServers(servers);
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

  /** Stripes a region over all the servers or, if some are full or gone, over the others. */
  public RegionDescriptor allocate(
      RegionName name, ElementType<?> type, long length, String owner) {
    List<String> servers = new ArrayList<>(catalog.servers());
    requireServers(servers);
    Collections.rotate(servers, -Math.floorMod(turn.getAndIncrement(), servers.size()));
    int chunkLength = chunkBytes / type.bytes();
    long chunks = Math.max(1, (length + chunkLength - 1) / chunkLength);
    while (true) {
      RegionDescriptor region =
          new RegionDescriptor(
              ThreadLocalRandom.current().nextLong() >>> 1,
              name,
              type,
              length,
              chunkLength,
              List.copyOf(servers.subList(0, (int) Math.min(servers.size(), chunks))));
      int made = 0;
      try {
        for (; made < region.servers().size(); made++) {
          connection(servers.get(made)).allocate(region, region.extentLength(made));
        }
        catalog.create(region, owner, client);
        return region;
      } catch (StoreException e) {
        servers.subList(0, made).forEach(server -> free(server, region));
        if (made == region.servers().size()
            || e.reason() == StoreException.Reason.REFUSED
            || servers.size() == 1) {
          throw e.reason() == StoreException.Reason.FULL ? full(region, e) : e;
        }
        servers.remove(made);
      }
    }
  }

  private StoreException full(RegionDescriptor region, StoreException last) {
    return new StoreException(
        StoreException.Reason.FULL,
        String.format(
            Locale.ROOT,
            "the store is full: region %s needs %,d bytes, and the last server that was tried says"
                + " that %s",
            region.name(),
            region.length() * region.type().bytes(),
            last.getMessage()),
        last);
  }

  private static void requireServers(List<?> servers) {
    if (servers.isEmpty()) {
      throw new StoreException(
          StoreException.Reason.UNREACHABLE,
          "the cluster has no memory server; start one with 'cruet store-server'");
    }
  }

  public RegionDescriptor open(RegionName name) {
    return catalog.addReader(name, client);
  }

  public <A> List<ExtentAccess<A>> attach(RegionDescriptor region, ElementType<A> type) {
    return region.servers().stream()
        .map(server -> connection(server).attach(region, type))
        .toList();
  }

  public void seal(RegionDescriptor region) {
    region.servers().forEach(server -> connection(server).seal(region.id()));
  }

  public void fence(String other) {
    connections().forEach(server -> server.fence(other));
  }

  public void fence(String other, String server) {
    connection(server).fence(other);
  }

  /** Returns whether a server still answers and has not been restarted. */
  public boolean answers(String server) {
    try {
      return connection(server).freeBytes() >= 0;
    } catch (StoreException e) {
      return e.reason() == StoreException.Reason.REFUSED;
    }
  }

  public List<String> regions(String namespace) {
    return catalog.regions(namespace);
  }

  public void release(RegionDescriptor region) {
    free(catalog.release(region));
  }

  public void release(String namespace, Predicate<String> owners) {
    free(catalog.release(namespace, owners));
  }

  public void close(RegionDescriptor region) {
    free(catalog.removeReader(region, client));
  }

  @Override
  public void close() {
    try {
      free(catalog.removeClient(client));
    } finally {
      connections.values().forEach(ServerConnection::close);
      connections.clear();
      transport.close();
    }
  }

  /** Frees the extents of regions that have been removed from the catalog. */
  public void free(List<RegionDescriptor> abandoned) {
    // An unreachable server takes seconds to time out, so it is tried only once.
    Set<String> unreachable = new HashSet<>();
    for (RegionDescriptor region : abandoned) {
      for (String server : region.servers()) {
        if (!unreachable.contains(server) && !free(server, region)) {
          unreachable.add(server);
        }
      }
    }
  }

  /**
   * Returns false if the server cannot be reached. If it is still running, its periodic sweep frees
   * the extent later.
   */
  private boolean free(String server, RegionDescriptor region) {
    try {
      connection(server).free(region.id());
      return true;
    } catch (StoreException e) {
      return false;
    }
  }

  private ServerConnection connection(String server) {
    return connections.computeIfAbsent(server, id -> transport.connect(id, client));
  }
}
