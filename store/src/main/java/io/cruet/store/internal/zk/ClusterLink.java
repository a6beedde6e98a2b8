package io.cruet.store.internal.zk;

import io.cruet.store.Store;
import io.cruet.store.internal.Connection;
import io.cruet.store.internal.Session;
import io.cruet.store.internal.Transport;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.trust.ClusterSettings;
import java.util.List;

/**
 * One process's membership of a cluster: its ZooKeeper session and its store. Closing the store
 * closes it all.
 */
public final class ClusterLink implements AutoCloseable {
  private final Keeper keeper;
  private final SharedCatalog catalog;
  private final Session session;
  private final Store store;
  private final Holds holds;

  public ClusterLink(ClusterSettings settings) {
    this(
        settings,
        Session.DEFAULT_CHUNK_BYTES,
        Holds.unique(Long.toString(ProcessHandle.current().pid())));
  }

  /** Joins as a client of that name, which no other may have. */
  public ClusterLink(ClusterSettings settings, int chunkBytes, String client) {
    RemoteTransport remote = new RemoteTransport(settings);
    Keeper opened = new Keeper(settings);
    this.keeper = opened;
    this.catalog = new SharedCatalog(keeper);
    this.session =
        new Session(
            catalog,
            new Transport() {
              @Override
              public Connection connect(String server, String name) {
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
    this.store = new Store(session);
    this.holds = new Holds(keeper, catalog, session::free);
  }

  public Keeper keeper() {
    return keeper;
  }

  public SharedCatalog catalog() {
    return catalog;
  }

  public Store store() {
    return store;
  }

  public Holds holds() {
    return holds;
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
    return !absentServers(namespace).stream().allMatch(session::answers);
  }

  @Override
  public void close() {
    store.close();
  }
}
