package io.cruet.cli.internal.cluster;

import com.sun.management.OperatingSystemMXBean;
import io.cruet.client.CruetException;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.persistence.PersistenceRequests;
import io.cruet.protocol.internal.cluster.Envelope;
import io.cruet.server.internal.ListenerSupport;
import io.cruet.server.internal.SharedMemory;
import io.cruet.service.internal.HttpService;
import io.cruet.store.StoreException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.SettingsFile;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.zk.ZooKeeperCatalog;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** A cluster whose processes all run on this machine, and whose files lie in one folder. */
public final class LocalCluster {
  private static final Duration START_TIMEOUT = TimeoutScale.seconds(180);
  private static final String ZOOKEEPER = "zookeeper";

  /**
   * The cluster's addresses, security and timeouts. If {@code ensemble} is null, a ZooKeeper server
   * is started at {@code port}.
   */
  public record Network(
      String host,
      int port,
      @Nullable Integer httpPort,
      @Nullable String ensemble,
      boolean sasl,
      boolean tls,
      TransportKind transport,
      RecoveryTimeouts timeouts) {}

  /** How many processes there are, and what each worker and memory server gets. */
  public record Size(
      int workers,
      int stores,
      int masters,
      int threads,
      @Nullable Long memory,
      List<String> workerOptions,
      @Nullable Path data) {}

  private final Path folder;
  private final ProcessTable processes;

  public LocalCluster(Path folder) {
    this.folder = folder;
    this.processes = new ProcessTable(folder);
  }

  static String checkHost(String host) {
    if (!host.matches("[\\w.:-]+") || host.matches("[0.:]+")) {
      throw new BadInputException(
          "--host must be an address at which others can reach this machine, not "
              + Quoting.of(host));
    }
    return host;
  }

  /**
   * Starts all processes, and returns once they have joined. If one fails to start, all are
   * stopped.
   */
  public ClusterSettings start(Network network, Size size, Consumer<String> warnings) {
    checkFolder();
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(folder).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      if (lock.tryLock() == null
          || processes.started().stream().anyMatch(ProcessTable.Entry::isAlive)) {
        throw new BadInputException(
            "the cluster in "
                + folder
                + " is running already; stop it first with 'cruet cluster stop'");
      }
      try {
        processes.prepare();
        ClusterSettings settings =
            network.ensemble() == null
                ? startZooKeeper(network)
                : useEnsemble(network, network.ensemble(), warnings);
        startDaemons(settings, network, size, warnings);
        processes.setRestarting(true);
        return settings;
      } catch (IOException | RuntimeException e) {
        endAll();
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot start a cluster in " + folder + ": " + e, e);
    }
  }

  /** Refuses a folder that holds files other than a cluster's, because starting overwrites some. */
  private void checkFolder() {
    String[] names =
        folder
            .toFile()
            .list(
                (parent, name) ->
                    !List.of("secret", "data", ClusterFiles.TOKEN, ClusterFiles.QUERY_TOKEN)
                        .contains(name));
    if (Files.exists(folder)
        && (names == null
            || (names.length > 0
                && !Files.exists(folder.resolve("processes"))
                && !Files.exists(folder.resolve("jars/cruet.jar"))))) {
      throw new BadInputException(
          folder + " holds other files; give the cluster a new or an empty folder");
    }
  }

  private ClusterSettings startZooKeeper(Network network) throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(
            network.host(),
            ListenerSupport.probe(new InetSocketAddress(network.host(), network.port())));
    String host = network.host().contains(":") ? "[" + network.host() + "]" : network.host();
    // ZooKeeper's old data describes regions of memory servers that no longer exist.
    FileUtils.deleteDirectory(folder.resolve(ZOOKEEPER).toFile());
    ClusterSettings settings =
        ClusterFiles.write(folder, network, host + ":" + address.getPort(), network.sasl());
    launchZooKeeper();
    await(() -> listens(address));
    return settings;
  }

  private static boolean listens(InetSocketAddress address) {
    try (Socket probe = new Socket()) {
      probe.connect(address, 1000);
      return true;
    } catch (IOException notYet) {
      return false;
    }
  }

  /**
   * Connects to an existing ZooKeeper ensemble. If that refuses SASL and is on loopback, where
   * nobody can eavesdrop, this falls back to digest authentication.
   */
  private ClusterSettings useEnsemble(Network network, String ensemble, Consumer<String> warnings)
      throws IOException {
    ClusterSettings settings = ClusterFiles.write(folder, network, ensemble, network.sasl());
    try {
      new ZooKeeperSession(settings).close();
      return settings;
    } catch (StoreException e) {
      if (e.reason() != StoreException.Reason.REFUSED || !settings.sasl()) {
        throw e;
      }
      String remedy =
          "add the user in "
              + ClusterFiles.writeLogin(folder, settings.secret())
              + " to its JAAS file";
      if (!ensemble.matches("((127\\.[\\d.]+|localhost)(:\\d+)?,?)+")) {
        throw new CruetException(
            "ZooKeeper at "
                + ensemble
                + " does not know this cluster's SASL user; "
                + remedy
                + ", or use --no-sasl",
            e);
      }
      warnings.accept(
          "ZooKeeper does not know this cluster's SASL user, so it is sent a password that is"
              + " derived from the secret; for SASL, "
              + remedy);
      return ClusterFiles.write(folder, network, ensemble, false);
    }
  }

  private void startDaemons(
      ClusterSettings settings, Network network, Size size, Consumer<String> warnings)
      throws IOException {
    try (ZooKeeperSession zooKeeper = new ZooKeeperSession(settings)) {
      clearIfNoDaemons(zooKeeper);
      Supplier<Stream<String>> members =
          () ->
              Stream.of(
                      ZooKeeperCatalog.SERVERS,
                      Envelope.MASTERS,
                      Envelope.WORKERS,
                      PersistenceRequests.KEEPERS)
                  .flatMap(path -> zooKeeper.children(path).stream());
      Set<String> before = members.get().collect(Collectors.toSet());
      for (int i = 1; i <= size.stores(); i++) {
        launchStore(i, network, size);
      }
      for (int i = 1; i <= size.masters(); i++) {
        launchMaster(i);
      }
      for (int i = 1; i <= size.workers(); i++) {
        launchWorker(i, size);
      }
      if (network.httpPort() != null) {
        startService(network, network.httpPort());
      }
      int persisters = size.data() == null ? 0 : size.stores();
      await(
          () ->
              members.get().filter(name -> !before.contains(name)).count()
                  >= size.stores() + persisters + size.masters() + size.workers());
      try {
        PersistenceRequests.await(zooKeeper, PersistenceRequests.ALL);
      } catch (StoreException e) {
        warnings.accept(String.valueOf(e.getMessage()));
      }
    }
  }

  public void launchZooKeeper() throws IOException {
    processes.start(ZOOKEEPER, 1, List.of(), List.of(ZOOKEEPER, "--no-sync", "--data", ZOOKEEPER));
  }

  public void launchMaster(int number) throws IOException {
    processes.startSupervised("master", number, List.of(), List.of("master"));
  }

  public void launchWorker(int number, Size size) throws IOException {
    processes.startSupervised(
        "worker",
        number,
        List.of(
            "-XX:InitialRAMPercentage=" + 25.0 / size.workers(),
            "-XX:MaxRAMPercentage=" + 60.0 / size.workers()),
        Stream.concat(
                Stream.of("worker", "--threads", Integer.toString(size.threads())),
                size.workerOptions().stream())
            .toList());
  }

  public void launchStore(int number, Network network, Size size) throws IOException {
    long machine =
        ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
    long defaultBytes =
        Math.min(
                machine / 3,
                network.transport() == TransportKind.SHM
                    ? SharedMemory.available()
                    : Long.MAX_VALUE)
            / Math.max(1, size.stores());
    long bytes = Objects.requireNonNullElse(size.memory(), defaultBytes);
    processes.start(
        "store",
        number,
        List.of("-XX:MaxDirectMemorySize=" + (bytes + bytes / 8 + (1 << 28))),
        Stream.concat(
                Stream.of(
                    "store-server", "--memory", Long.toString(bytes), "--host", network.host()),
                Stream.ofNullable(size.data()).map(data -> "--data=" + data.toAbsolutePath()))
            .toList());
  }

  private void startService(Network network, int port) throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(
            network.host(), ListenerSupport.probe(new InetSocketAddress(network.host(), port)));
    processes.start(
        "service",
        1,
        List.of("-XX:InitialRAMPercentage=2", "-XX:MaxRAMPercentage=25"),
        List.of(
            "serve",
            "--host",
            network.host(),
            "--port",
            Integer.toString(address.getPort()),
            "--token-file",
            ClusterFiles.TOKEN));
    Files.writeString(
        folder.resolve(ClusterFiles.URL_FILE),
        HttpService.urlOf(network.host(), address.getPort(), network.tls()));
    await(() -> listens(address));
  }

  /** Returns the address of the HTTP service, if one was started. */
  Optional<String> url() {
    return Optional.of(folder.resolve(ClusterFiles.URL_FILE))
        .filter(Files::exists)
        .map(SettingsFile::textOf);
  }

  /**
   * Deletes the cluster's ZooKeeper nodes if none of its daemons is running, because they would
   * describe graphs whose memory has gone.
   */
  private static void clearIfNoDaemons(ZooKeeperSession zooKeeper) {
    if (Stream.of(ZooKeeperCatalog.SERVERS, Envelope.MASTERS, Envelope.WORKERS)
        .allMatch(path -> zooKeeper.children(path).isEmpty())) {
      zooKeeper.deleteAll();
    }
  }

  private void await(BooleanSupplier ready) throws IOException {
    for (long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
        !ready.getAsBoolean();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100))) {
      for (ProcessTable.Entry process : processes.started()) {
        processes.checkAlive(process);
      }
      if (System.nanoTime() - deadline > 0) {
        throw new CruetException(
            "the cluster was not ready in "
                + START_TIMEOUT.toMinutes()
                + " minutes; see "
                + folder.resolve("logs"),
            null);
      }
    }
  }

  public void stop() {
    ClusterSettings settings = ClusterSettings.read(folder);
    List<ProcessTable.Entry> started = processes.started();
    boolean usesEnsemble =
        started.stream().anyMatch(ProcessTable.Entry::isAlive)
            && started.stream().noneMatch(process -> process.role().equals(ZOOKEEPER));
    endAll();
    if (usesEnsemble) {
      try (ZooKeeperSession zooKeeper = new ZooKeeperSession(settings)) {
        clearIfNoDaemons(zooKeeper);
      } catch (StoreException e) {
        // The next start removes what is left in the ensemble.
      }
    }
  }

  private void endAll() {
    processes.setRestarting(false);
    // The masters stop first, so that workers exit without waiting to hand over their partitions.
    processes.end(process -> process.role().equals("master"));
    processes.end(process -> !process.role().equals(ZOOKEEPER));
    processes.end(process -> true);
    SharedMemory.removeAbandoned();
  }
}
