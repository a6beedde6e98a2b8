package io.cruet.cli.internal.diagnostics;

import io.cruet.cli.internal.cluster.DaemonCommand;
import io.cruet.cli.internal.cluster.LocalCluster;
import io.cruet.cli.internal.cluster.ProcessTable;
import io.cruet.client.CruetException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Starts a local cluster, and kills or pauses its processes on request. A process that is ended is
 * replaced by a new one.
 */
final class FaultInjector implements AutoCloseable {
  static final int STORES = 2;
  static final long STORE_BYTES = 1 << 27;
  private static final RecoveryTimeouts TIMING =
      new RecoveryTimeouts(
          TimeoutScale.seconds(2), TimeoutScale.seconds(60), Duration.ofSeconds(1));

  /** What to do, and to which kind of process. */
  enum Fault {
    KILL_WORKER("worker"),
    PAUSE_WORKER("worker"),
    RETIRE_WORKER("worker"),
    KILL_MASTER("master"),
    PAUSE_MASTER("master"),
    KILL_STORE("store"),
    PAUSE_STORE("store"),
    KILL_ZOOKEEPER("zookeeper"),
    PAUSE_ZOOKEEPER("zookeeper");

    private final String role;

    Fault(String role) {
      this.role = role;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private final LocalCluster cluster;
  private final ProcessTable processes;
  private final LocalCluster.Network network;
  private final LocalCluster.Size size;
  private final Random random;
  private int launched = 100;

  FaultInjector(Path folder, TransportKind transport, Random random, Consumer<String> warnings) {
    this.cluster = new LocalCluster(folder);
    this.processes = new ProcessTable(folder);
    this.random = random;
    this.network =
        new LocalCluster.Network(
            DaemonCommand.LOOPBACK, 0, null, null, true, false, transport, TIMING);
    this.size =
        new LocalCluster.Size(2, STORES, 2, 1, STORE_BYTES, List.of(), folder.resolve("data"));
    cluster.start(network, size, warnings);
  }

  /**
   * Applies a fault to a random process of its role. A pause lasts up to twice ZooKeeper's session
   * timeout, so about half of all pauses expire a session.
   */
  void inject(Fault fault) throws IOException, InterruptedException {
    List<ProcessTable.Entry> alive =
        processes.started().stream()
            .filter(process -> process.role().equals(fault.role) && process.isAlive())
            .toList();
    if (alive.isEmpty()) {
      throw new CruetException("every " + fault.role + " has ended by itself", null);
    }
    ProcessTable.Entry victim = alive.get(random.nextInt(alive.size()));
    if (fault.name().startsWith("PAUSE")) {
      signal("STOP", victim);
      Thread.sleep(random.nextLong(2 * TIMING.session().toMillis()));
      signal("CONT", victim);
      return;
    }
    signal(fault == Fault.RETIRE_WORKER ? "TERM" : "KILL", victim);
    switch (fault) {
      case KILL_MASTER -> cluster.launchMaster(++launched);
      case KILL_STORE -> cluster.launchStore(++launched, network, size);
      case KILL_ZOOKEEPER -> cluster.launchZooKeeper();
      default -> cluster.launchWorker(++launched, size);
    }
  }

  private static void signal(String name, ProcessTable.Entry process)
      throws IOException, InterruptedException {
    new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
        .start()
        .waitFor(10, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    cluster.stop();
  }
}
