package io.cruet.store.internal.zk;

import io.cruet.store.Store;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.StoreClient;
import io.cruet.store.internal.Transport;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.wire.ServerId;
import java.util.List;
import java.util.Optional;

/**
 * One process's connection to a cluster, which consists of a ZooKeeper session and a store client.
 * Closing the store closes both.
 */
public final class ClusterLink implements AutoCloseable {
  private final ZooKeeperSession zooKeeper;
  private final ZooKeeperCatalog catalog;
  private final StoreClient storeClient;
  private final Store store;
  private final NamespaceHolds holds;
  private final RemoteTransport remote;

  public ClusterLink(ClusterSettings settings) {
    this(
        settings,
        StoreClient.DEFAULT_CHUNK_BYTES,
        NamespaceHolds.unique(Long.toString(ProcessHandle.current().pid())));
  }

  /** Connects under a client name, which must be unique in the cluster. */
  public ClusterLink(ClusterSettings settings, int chunkBytes, String client) {
    this(settings, chunkBytes, client, false);
  }

  /**
   * Connects under a new name. The link ends when its ZooKeeper session expires, and does not
   * reconnect.
   */
  public static ClusterLink forOneSession(ClusterSettings settings) {
    return new ClusterLink(
        settings,
        StoreClient.DEFAULT_CHUNK_BYTES,
        NamespaceHolds.unique(Long.toString(ProcessHandle.current().pid())),
        true);
  }

  private ClusterLink(ClusterSettings settings, int chunkBytes, String client, boolean oneSession) {
    this.remote = new RemoteTransport(settings);
    ZooKeeperSession opened = new ZooKeeperSession(settings, oneSession);
    this.zooKeeper = opened;
    try {
      this.catalog = new ZooKeeperCatalog(zooKeeper);
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
    this.storeClient =
        new StoreClient(
            catalog,
            new Transport() {
              @Override
              public ServerConnection connect(String server, String name) {
                return remote.connect(server, name);
              }

              @Override
              public void close() {
                remote.close();
                opened.close();
              }
            },
            client,
            chunkBytes);
    this.store = storeClient.asStore();
    this.holds = new NamespaceHolds(zooKeeper, catalog, storeClient::free);
  }

  public ZooKeeperSession zooKeeper() {
    return zooKeeper;
  }

  public ZooKeeperCatalog catalog() {
    return catalog;
  }

  public Store store() {
    return store;
  }

  public NamespaceHolds holds() {
    return holds;
  }

  /** Returns the names of the transports that it has used. */
  public List<String> transports() {
    return remote.used();
  }

  /** Returns the servers that hold part of a namespace but are not registered in ZooKeeper now. */
  public List<String> absentServers(String namespace) {
    List<String> present = catalog.servers();
    return catalog.serversOf(namespace).filter(server -> !present.contains(server)).toList();
  }

  /**
   * Returns whether part of a namespace was on a server that has died. A server that still answers
   * does not count, even if its ZooKeeper session has expired.
   */
  public boolean hasLost(String namespace) {
    return !absentServers(namespace).stream().allMatch(storeClient::answers);
  }

  /** Returns a server that holds some of a namespace and does not answer, if there is one. */
  public Optional<ServerId> silentServer(String namespace) {
    return catalog
        .serversOf(namespace)
        .filter(server -> !storeClient.answers(server))
        .findFirst()
        .map(ServerId::parse);
  }

  /**
   * Returns whether at least one server is registered and all of them answer. A dead server stays
   * registered until its session expires.
   */
  public boolean isSettled() {
    List<String> servers = catalog.servers();
    return !servers.isEmpty() && servers.stream().allMatch(storeClient::answers);
  }

  /**
   * Fences a client on every server that holds part of a namespace, including servers that are not
   * registered just now.
   */
  public void fence(String client, String namespace) {
    catalog.serversOf(namespace).forEach(server -> storeClient.fence(client, server));
  }

  @Override
  public void close() {
    store.close();
  }
}
