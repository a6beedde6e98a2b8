package io.cruet.cli.internal.cluster;

import io.cruet.accelerator.internal.agent.AcceleratorAgent;
import io.cruet.cli.internal.console.CacheOption;
import io.cruet.cli.internal.console.ClusterOption;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.persistence.GraphPersister;
import io.cruet.master.internal.daemon.MasterDaemon;
import io.cruet.server.internal.EmbeddedZooKeeper;
import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.worker.internal.daemon.WorkerDaemon;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The base class of the commands that run one of a cluster's daemons until it is terminated. */
@Command(sortOptions = false)
public abstract class DaemonCommand implements Subcommand {
  public static final String LOOPBACK = "127.0.0.1";

  @Mixin ClusterOption cluster = new ClusterOption();

  @Option(
      names = "--transport",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: what the connection file says.")
  @Nullable TransportKind transport;

  @Mixin MonitorOption monitor = new MonitorOption();

  /** Starts the daemon, and returns the action that stops it. */
  abstract Runnable start(ClusterSettings settings);

  @Override
  public final void run() {
    ClusterSettings settings = ClusterSettings.read(cluster.path());
    awaitShutdown(start(transport == null ? settings : settings.withTransport(transport)));
  }

  /** Blocks until the JVM shuts down, and runs {@code stop} in a shutdown hook. */
  static void awaitShutdown(Runnable stop) {
    Semaphore ended = new Semaphore(0);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stop.run();
                  ended.release();
                }));
    ended.acquireUninterruptibly();
  }

  static int checkPort(String option, int port) {
    if (port < 0 || port > 0xFFFF) {
      throw new BadInputException(option + " must be from 0 to 65535, not " + port);
    }
    return port;
  }

  /** The {@code cruet store-server} command: lend this machine's memory to a cluster. */
  @Command(name = "store-server", description = "Lend this machine's memory to a cluster.")
  public static final class Store extends DaemonCommand {
    @Option(
        names = "--memory",
        required = true,
        paramLabel = "SIZE",
        converter = UnitConverters.Bytes.class,
        description = "How much to lend, such as 8G.")
    long bytes;

    @Option(
        names = "--host",
        paramLabel = "ADDRESS",
        description = "Where to listen, and to be reached. Default: " + LOOPBACK + ".")
    String host = LOOPBACK;

    @Option(names = "--port", paramLabel = "N", description = "Default: any that is free.")
    int port;

    @Option(
        names = "--max-connections",
        paramLabel = "N",
        description = "Default: ${DEFAULT-VALUE}.")
    int maxConnections = StoreServer.DEFAULT_MAX_CONNECTIONS;

    @Option(
        names = "--data",
        paramLabel = "DIR",
        description =
            "Keep named graphs here, and read them back. Servers that are given this must share the"
                + " folder.")
    @Nullable Path data;

    @Override
    Runnable start(ClusterSettings settings) {
      if (bytes < 1 || maxConnections < 1) {
        throw new BadInputException("--memory and --max-connections must be more than 0");
      }
      StoreServer.Options options =
          new StoreServer.Options(
              LocalCluster.checkHost(host), checkPort("--port", port), bytes, maxConnections);
      StoreServer server =
          monitor.startMonitored("store", () -> new StoreServer(settings, options));
      if (data == null) {
        return server::close;
      }
      try {
        GraphPersister persister = new GraphPersister(settings, data);
        return () -> {
          try (server) {
            persister.close();
          }
        };
      } catch (RuntimeException e) {
        server.close();
        throw e;
      }
    }
  }

  /** The {@code cruet master} command: run a cluster's jobs. */
  @Command(name = "master", description = "Run a cluster's jobs. Further masters stand by.")
  public static final class Master extends DaemonCommand {

    @Override
    Runnable start(ClusterSettings settings) {
      return monitor.startMonitored("master", () -> new MasterDaemon(settings))::close;
    }
  }

  /** The {@code cruet worker} command: compute for a cluster. */
  @Command(name = "worker", description = "Compute for a cluster.")
  public static final class Worker extends DaemonCommand {
    @Option(names = "--threads", paramLabel = "N", description = "Default: one for each processor.")
    int threads = Math.min(ThreadPool.MAX_THREADS, Runtime.getRuntime().availableProcessors());

    @Mixin CacheOption cache = new CacheOption();
    @Mixin CapacityOption capacity = new CapacityOption();

    @Option(
        names = "--accelerator-socket",
        paramLabel = "FILE",
        description = "A daemon to use in jobs that want accelerators. It can be repeated.")
    List<Path> sockets = new ArrayList<>();

    @Override
    Runnable start(ClusterSettings settings) {
      return monitor.startMonitored(
              "worker",
              () ->
                  new WorkerDaemon(
                      settings,
                      threads,
                      cache.options(),
                      capacity.capacity(),
                      new AcceleratorAgent(sockets)))
          ::retire;
    }
  }

  /**
   * The {@code cruet zookeeper} command: run a lone ZooKeeper server, which knows the cluster's
   * secret.
   */
  @Command(
      name = "zookeeper",
      description = "Run a lone ZooKeeper server, which knows the cluster's secret.")
  public static final class ZooKeeper extends DaemonCommand {
    @Option(
        names = "--data",
        required = true,
        paramLabel = "DIR",
        description = "Where to keep its files.")
    Path data = Path.of("");

    @Option(
        names = "--listen",
        paramLabel = "ADDRESS",
        description = "Where to listen. Default: the host that the connection file names.")
    @Nullable String host;

    @Option(
        names = "--no-sync",
        description =
            "Do not force the log to disk. That is safe if all memory servers are on this machine.")
    boolean noSync;

    @Override
    Runnable start(ClusterSettings settings) {
      InetSocketAddress named = EmbeddedZooKeeper.addressIn(settings);
      InetSocketAddress address =
          host == null ? named : new InetSocketAddress(host, named.getPort());
      return monitor.startMonitored(
              "zookeeper", () -> new EmbeddedZooKeeper(settings, data, address, !noSync))
          ::close;
    }
  }
}
