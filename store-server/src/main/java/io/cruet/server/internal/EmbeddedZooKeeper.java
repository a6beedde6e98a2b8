package io.cruet.server.internal;

import io.cruet.store.StoreException;
import io.cruet.store.internal.HealthStatus;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TlsConfig;
import io.cruet.store.internal.zk.SaslLogins;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.zookeeper.server.NIOServerCnxnFactory;
import org.apache.zookeeper.server.NettyServerCnxnFactory;
import org.apache.zookeeper.server.PurgeTxnLog;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperSaslServer;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.apache.zookeeper.server.auth.SASLAuthenticationProvider;

/**
 * A standalone ZooKeeper server within this process. ZooKeeper is configured by system properties,
 * so all servers in one process must have the same settings.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A purge that fails only leaves old logs.
public final class EmbeddedZooKeeper implements AutoCloseable, HealthStatus {
  private static final int DEFAULT_PORT = 2181;
  private static final int TICKS_PER_SESSION = 8;
  private static final int PURGE_MINUTES = 1;
  private static final int KEPT_SNAPSHOTS = 3;

  private final ServerCnxnFactory connections;
  private final ZooKeeperServer server;
  private final ScheduledExecutorService purger = Executors.newSingleThreadScheduledExecutor();

  /** Listens at the one address in the settings, and keeps its files in a folder. */
  public EmbeddedZooKeeper(ClusterSettings settings, Path folder) {
    this(settings, folder, addressIn(settings), false);
  }

  /**
   * Listens at the given address. {@code forcesLog} may be false if the memory servers are on this
   * machine, because a power cut then also destroys the data that the log describes.
   */
  public EmbeddedZooKeeper(
      ClusterSettings settings, Path folder, InetSocketAddress address, boolean forcesLog) {
    System.setProperty("zookeeper.forceSync", forcesLog ? "yes" : "no");
    File data = folder.toFile();
    if (!(data.mkdirs() || data.isDirectory()) || !data.canWrite()) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "ZooKeeper cannot write in " + folder + "; give it another --data");
    }
    configure(settings);
    try {

      this.server =
          new ZooKeeperServer(
              data, data, (int) settings.timeouts().session().toMillis() / TICKS_PER_SESSION);
      this.connections = ServerCnxnFactory.createFactory();
      connections.configure(
          address, StoreServer.DEFAULT_MAX_CONNECTIONS, -1, settings.tls() != null);
      connections.startup(server);
      // Every superstep adds to the transaction log, so old logs are purged regularly.
      purger.scheduleWithFixedDelay(
          () -> purge(data), PURGE_MINUTES, PURGE_MINUTES, TimeUnit.MINUTES);
    } catch (IOException e) {
      throw ListenerSupport.failure(address, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ListenerSupport.failure(address, e);
    }
  }

  /** Returns the one address at which a cluster's clients look for it. */
  public static InetSocketAddress addressIn(ClusterSettings settings) {
    if (settings.zookeeper().contains(",")) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "the connection file names an ensemble, and this is a lone server; run the ensemble with"
              + " ZooKeeper's own scripts");
    }
    String[] parts = settings.zookeeper().split(":(?=\\d+$)", -1);
    return new InetSocketAddress(
        parts[0], parts.length == 1 ? DEFAULT_PORT : Integer.parseInt(parts[1]));
  }

  private static void configure(ClusterSettings settings) {

    System.setProperty("zookeeper.preAllocSize", "4096");
    System.setProperty("zookeeper.fips-mode", "false");
    System.setProperty("zookeeper.authProvider.sasl", SASLAuthenticationProvider.class.getName());
    System.setProperty("zookeeper.sessionRequireClientSASLAuth", Boolean.toString(settings.sasl()));
    if (settings.sasl()) {
      System.setProperty(
          ZooKeeperSaslServer.LOGIN_CONTEXT_NAME_KEY, SaslLogins.ofServer(settings.secret()));
    } else {
      System.clearProperty(ZooKeeperSaslServer.LOGIN_CONTEXT_NAME_KEY);
    }
    TlsConfig tls = settings.tls();
    System.setProperty(
        ServerCnxnFactory.ZOOKEEPER_SERVER_CNXN_FACTORY,
        (tls == null ? NIOServerCnxnFactory.class : NettyServerCnxnFactory.class).getName());
    if (tls != null) {
      System.setProperty("zookeeper.ssl.keyStore.location", tls.keys().toString());
      System.setProperty("zookeeper.ssl.keyStore.password", tls.password());
      System.setProperty("zookeeper.ssl.keyStore.type", "PKCS12");
      System.setProperty("zookeeper.ssl.clientAuth", "none");
    }
  }

  private static void purge(File data) {
    try {
      PurgeTxnLog.purge(data, data, KEPT_SNAPSHOTS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean isAlive() {
    return server.isRunning();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge("cruet.zookeeper.nodes", "Nodes that it holds", this::nodes),
        Metric.gauge(
            "cruet.zookeeper.connections",
            "Open connections",
            connections::getNumAliveConnections));
  }

  /** Returns how many nodes it holds. */
  public int nodes() {
    return server.getZKDatabase().getNodeCount();
  }

  @Override
  public void close() {
    purger.shutdownNow();
    connections.shutdown();
    server.shutdown();
  }
}
