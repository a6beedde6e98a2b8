package io.cruet.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.cruet.cli.internal.CommandResult;
import io.cruet.cli.internal.ProcessLauncher;
import io.cruet.graph.CacheOptions;
import io.cruet.master.internal.daemon.MasterDaemon;
import io.cruet.server.internal.EmbeddedZooKeeper;
import io.cruet.server.internal.ListenerSupport;
import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.worker.internal.daemon.WorkerDaemon;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands and a whole cluster, on a verbs device. {@link SoftRoceIT} runs it. The daemons
 * share this process, as each JVM would take a minute in the guest.
 */
class RdmaCommands {
  static final Path VOTES = CommandResult.ROOT.resolve("../shared/graphs/wiki-Vote.txt");

  @TempDir Path folder;

  /** Says why a memory server that insists on RDMA does not start. */
  static final class Probe {
    public static void main(String[] arguments) {
      new StoreServer(
          new ClusterSettings(
              "127.0.0.1:1",
              "/none",
              new ClusterSecret("a secret for the tests"),
              true,
              TransportKind.RDMA,
              null,
              RecoveryTimeouts.DEFAULT),
          new StoreServer.Options("127.0.0.1", 0, 1 << 30, 1));
    }
  }

  private static long packets() throws IOException {
    return Long.parseLong(
        Files.readString(Path.of("/sys/class/infiniband/rxe0/ports/1/hw_counters/rcvd_pkts"))
            .strip());
  }

  private static Map<String, Double> valuesIn(CommandResult outcome) {
    return outcome
        .succeeded()
        .lines()
        .skip(1)
        .map(line -> line.split("\t"))
        .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[1])));
  }

  @Test
  void theDoctorFindsAllWell() {
    assertThat(CommandResult.of("", "doctor").succeeded())
        .contains("rxe0/1 is ACTIVE", "libdisni.so", "unlimited", "RDMA can be used here")
        .doesNotContain("remedy");
  }

  @Test
  void aLowLimitOnLockedMemoryAndAMissingLibraryAreNamed() throws Exception {
    try (ProcessLauncher launcher = new ProcessLauncher(folder)) {
      Process low =
          launcher.start(
              Map.of(),
              "bash",
              "-c",
              "ulimit -l 64; exec setpriv --bounding-set -ipc_lock --inh-caps -ipc_lock \"$@\"",
              "-",
              SoftRoceIT.java(
                  System.getProperty("java.library.path"),
                  System.getProperty("java.class.path"),
                  Probe.class));
      Process missing =
          launcher.start(
              Map.of(),
              SoftRoceIT.java("/nowhere", System.getProperty("java.class.path"), Probe.class));
      assertThat(launcher.finish(low).err())
          .contains("needs 2,097,152 KiB of locked memory, and the limit is 64 KiB", "ulimit -l");
      assertThat(launcher.finish(missing).err())
          .contains("libdisni.so is missing", "libibverbs-dev");
    }
  }

  @Test
  void twoServersAndTwoWorkersGiveTheEmbeddedResultsThroughTheDevice() throws IOException {
    Files.writeString(folder.resolve("secret"), "a secret for the tests");
    Files.writeString(
        folder.resolve("cluster.properties"),
        "transport=rdma\nzookeeper=127.0.0.1:"
            + ListenerSupport.probe(new InetSocketAddress("127.0.0.1", 0)));
    ClusterSettings settings = ClusterSettings.read(folder);
    StoreServer.Options options = new StoreServer.Options("127.0.0.1", 0, 1 << 27, 100);
    try (EmbeddedZooKeeper keeper = new EmbeddedZooKeeper(settings, folder.resolve("zk"));
        StoreServer one = new StoreServer(settings, options);
        StoreServer two = new StoreServer(settings, options);
        MasterDaemon master = new MasterDaemon(settings);
        WorkerDaemon first = new WorkerDaemon(settings, 1, CacheOptions.defaults());
        WorkerDaemon second = new WorkerDaemon(settings, 1, CacheOptions.defaults())) {
      CommandResult.of("", "import", VOTES, "--name", "votes", "--cluster", folder).succeeded();
      long before = packets();
      Map<String, Double> ranks =
          valuesIn(
              CommandResult.of(
                  "", "run", "pagerank", "votes", "--iterations", 10, "--cluster", folder));
      assertThat(packets() - before)
          .as("packets of at most 4 KiB, for 103,689 edges")
          .isGreaterThan(103_689 * Integer.BYTES / 4096);
      assertThat(valuesIn(CommandResult.of("", "run", "pagerank", VOTES, "--iterations", 10)))
          .hasSameSizeAs(ranks)
          .allSatisfy(
              (name, rank) -> assertThat(ranks.get(name)).isCloseTo(rank, within(1e-9 * rank)));
      assertThat(
              CommandResult.of("", "run", "bfs", "votes", "--source", 30, "--cluster", folder)
                  .succeeded())
          .isEqualTo(CommandResult.of("", "run", "bfs", VOTES, "--source", 30).succeeded());
      assertThat(
              CommandResult.of(
                      "", "bench", "store", "--sizes", "8", "--time", "1ms", "--cluster", folder)
                  .succeeded())
          .containsPattern("rdma +write +8");
    }
  }
}
