package io.cruet.store.internal.zk;

import io.cruet.store.Store;
import io.cruet.store.internal.Connection;
import io.cruet.store.internal.Session;
import io.cruet.store.internal.Transport;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.wire.ServerId;
import java.util.List;
import java.util.Optional;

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
  private final RemoteTransport remote;

  public ClusterLink(ClusterSettings settings) {
    this(
        settings,
        Session.DEFAULT_CHUNK_BYTES,
        Holds.unique(Long.toString(ProcessHandle.current().pid())));
  }

  /** Joins as a client of that name, which no other may have. */
  public ClusterLink(ClusterSettings settings, int chunkBytes, String client) {
    this(settings, chunkBytes, client, false);
  }

  /** Joins under a new name, for one ZooKeeper session and no more. */
  public static ClusterLink forOneSession(ClusterSettings settings) {
    return new ClusterLink(
        settings,
        Session.DEFAULT_CHUNK_BYTES,
        Holds.unique(Long.toString(ProcessHandle.current().pid())),
        true);
  }

  private ClusterLink(ClusterSettings settings, int chunkBytes, String client, boolean oneSession) {
    this.remote = new RemoteTransport(settings);
    Keeper opened = new Keeper(settings, oneSession);
    this.keeper = opened;
    try {
      this.catalog = new SharedCatalog(keeper);
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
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
    this.store = session.asStore();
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
    return !absentServers(namespace).stream().allMatch(session::answers);
  }

  /** Returns a server that holds some of a namespace and does not answer, if there is one. */
  public Optional<ServerId> silentServer(String namespace) {
    return catalog
        .serversOf(namespace)
        .filter(server -> !session.answers(server))
        .findFirst()
        .map(ServerId::parse);
  }

  /**
   * Returns whether there are servers, and all answer. One that has died stays a member until its
   * session expires.
   */
  public boolean isSettled() {
    List<String> servers = catalog.servers();
    return !servers.isEmpty() && servers.stream().allMatch(session::answers);
  }

  /** Bars a client from writing to a namespace, even on a server that is not a member just now. */
  public void fence(String client, String namespace) {
    catalog.serversOf(namespace).forEach(server -> session.fence(client, server));
  }

  @Override
  public void close() {
    store.close();
  }
}
