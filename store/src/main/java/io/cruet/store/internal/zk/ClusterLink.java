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
 * One process's membership of a cluster: its ZooKeeper session and its store. Closing the store
 * closes it all.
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

  /** Joins as a client of that name, which no other may have. */
  public ClusterLink(ClusterSettings settings, int chunkBytes, String client) {
    this(settings, chunkBytes, client, false);
  }

  /** Joins under a new name, for one ZooKeeper session and no more. */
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

  /** Returns the servers that hold some of a namespace, and are not members now. */
  public List<String> absentServers(String namespace) {
    List<String> present = catalog.servers();
    return catalog.serversOf(namespace).filter(server -> !present.contains(server)).toList();
  }

  /**
   * Returns whether some of a namespace is on a server that has gone. One whose session has merely
   * expired still answers.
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
   * Returns whether there are servers, and all answer. One that has died stays a member until its
   * session expires.
   */
  public boolean isSettled() {
    List<String> servers = catalog.servers();
    return !servers.isEmpty() && servers.stream().allMatch(storeClient::answers);
  }

  /** Bars a client from writing to a namespace, even on a server that is not a member just now. */
  public void fence(String client, String namespace) {
    catalog.serversOf(namespace).forEach(server -> storeClient.fence(client, server));
  }

  @Override
  public void close() {
    store.close();
  }
}
