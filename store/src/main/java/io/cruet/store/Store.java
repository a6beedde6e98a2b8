package io.cruet.store;

import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.StoreClient;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.local.InProcessTransport;
import io.cruet.store.internal.zk.ClusterLink;
import java.nio.file.Path;

/**
 * One client's session with a pool of memory servers. It is safe for any number of threads.
 *
 * <p>A region has one <em>owner</em>, which is just a name and outlives any client, and any number
 * of <em>readers</em>, which end with their clients. It is freed when the owner has let go and the
 * last reader has gone.
 */
public final class Store implements AutoCloseable {
  private final StoreClient storeClient;

  /** Only {@link StoreClient#asStore} calls this, by reflection. */
  Store(StoreClient storeClient) {
    this.storeClient = storeClient;
  }

  /** Returns a new in-process store, which may use up to {@code capacityBytes} of the heap. */
  public static Store local(long capacityBytes) {
    return new InProcessTransport(1, capacityBytes, StoreClient.DEFAULT_CHUNK_BYTES)
        .connect("local");
  }

  /**
   * Joins a cluster's store, given the cluster's folder or its connection file. It needs no master
   * or worker. A wrong file gives an {@link IllegalArgumentException}.
   */
  public static Store connect(Path cluster) {
    return new ClusterLink(ClusterSettings.read(cluster)).store();
  }

  /** Returns the name by which others can {@link #fence} this client. */
  public String clientName() {
    return storeClient.client();
  }

  /**
   * Returns the namespace of that name. A namespace needs no creating. Names that start with {@code
   * cruet.} are Cruet's own.
   */
  public Namespace namespace(String name) {
    return new Namespace(storeClient, name);
  }

  /** Returns the total number of bytes that the servers can still reserve or allocate. */
  public long freeBytes() {
    return storeClient.connections().stream().mapToLong(ServerConnection::freeBytes).sum();
  }

  /**
   * Fences a client, which bars it from writing. Once this returns, none of its writes takes effect
   * on any server.
   */
  public void fence(String client) {
    storeClient.fence(client);
  }

  /**
   * Closes every region that this client has open. Regions that have an owner stay in the store.
   */
  @Override
  public void close() {
    storeClient.close();
  }
}
