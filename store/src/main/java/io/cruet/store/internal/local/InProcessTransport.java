package io.cruet.store.internal.local;

import static java.util.Objects.requireNonNull;

import io.cruet.store.Store;
import io.cruet.store.internal.RegionCatalog;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.StoreClient;
import io.cruet.store.internal.Transport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The transport of an embedded store. It also owns the in-process memory servers and their catalog.
 */
public final class InProcessTransport implements Transport {
  private final Map<String, LocalServer> servers = new LinkedHashMap<>();
  private final RegionCatalog catalog;
  private final int chunkBytes;

  public InProcessTransport(int serverCount, long bytesPerServer, int chunkBytes) {
    for (int i = 0; i < serverCount; i++) {
      servers.put("local-" + i, new LocalServer(bytesPerServer));
    }
    this.catalog = new LocalCatalog(List.copyOf(servers.keySet()));
    this.chunkBytes = chunkBytes;
  }

  public RegionCatalog catalog() {
    return catalog;
  }

  /** Returns a store for a new client, whose name must be unique among this transport's clients. */
  public Store connect(String client) {
    return new StoreClient(catalog, this, client, chunkBytes).asStore();
  }

  @Override
  public ServerConnection connect(String server, String client) {
    return requireNonNull(servers.get(server), server).connect(client);
  }
}
