package io.cruet.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.cruet.server.internal.SharedMemory;
import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.ServerConnection;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.remote.RemoteTransport;
import io.cruet.store.internal.verbs.QueuePair;
import io.cruet.store.internal.verbs.RdmaDevices;
import io.cruet.store.internal.zk.ClusterLink;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What RDMA must do beyond the contract. It needs a verbs device; {@code SoftRoceIT} runs it. */
class RdmaFaults {
  private static final int BYTES = 1 << 22;
  private static final int CHUNK = 1 << 20;

  @TempDir Path folder;

  private final List<Process> processes = new ArrayList<>();
  private final byte[] data = new byte[BYTES];
  private final byte[] seen = new byte[BYTES];
  private TestServers servers;

  /** A memory server in a process of its own. */
  static final class ServerProcess {
    public static void main(String[] arguments) {
      new StoreServer(
          new ClusterSettings(
              arguments[0],
              "/test",
              TestServers.SECRET,
              true,
              TransportKind.RDMA,
              null,
              RecoveryTimeouts.DEFAULT),
          new StoreServer.Options("127.0.0.1", 0, 2 * BYTES, 100));
      LockSupport.parkNanos(TimeUnit.MINUTES.toNanos(5));
    }
  }

  @BeforeEach
  void start() {
    servers = new TestServers(folder, TransportKind.RDMA);
    new Random(1).nextBytes(data);
  }

  @AfterEach
  void stop() {
    processes.forEach(Process::destroyForcibly);
    servers.close();
  }

  private Store connect(String client, TransportKind transport) {
    return new ClusterLink(servers.settings.withTransport(transport), CHUNK, client).store();
  }

  private Region<byte[]> filled(Store store, String name) {
    Region<byte[]> region = store.namespace("n").allocate(name, ElementType.BYTE, BYTES, "test");
    region.map().write(0, data, 0, BYTES);
    return region;
  }

  private void assertHoldsTheData(Mapping<byte[]> mapping) {
    Arrays.fill(seen, (byte) 0);
    mapping.read(0, seen, 0, BYTES);
    assertThat(Arrays.mismatch(seen, data)).isEqualTo(-1);
  }

  private static String run(String... command) throws Exception {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    return said;
  }

  private static long packets() throws IOException {
    return Long.parseLong(
        Files.readString(Path.of("/sys/class/infiniband/rxe0/ports/1/hw_counters/rcvd_pkts"))
            .strip());
  }

  @Test
  void aStoppedServerIsStillReadByTheDeviceAndAKilledOneFailsItsTransfers() throws Exception {
    Process server =
        new ProcessBuilder(
                Stream.of(
                        List.of(ProcessHandle.current().info().command().orElseThrow()),
                        ManagementFactory.getRuntimeMXBean().getInputArguments(),
                        List.of(
                            "-cp",
                            System.getProperty("java.class.path"),
                            ServerProcess.class.getName(),
                            servers.settings.zookeeper()))
                    .flatMap(List::stream)
                    .toList())
            .inheritIO()
            .start();
    processes.add(server);
    try (Store store = connect("c", TransportKind.RDMA)) {
      TestServers.await(() -> store.freeBytes() > 0);
      Mapping<byte[]> mapping = filled(store, "r").map();
      run("kill", "-STOP", Long.toString(server.pid()));
      assertThat(Files.readString(Path.of("/proc/" + server.pid() + "/status")))
          .contains("T (stopped)");
      long before = packets();
      assertHoldsTheData(mapping);
      assertThat(packets() - before)
          .as("packets, of at most 4 KiB")
          .isGreaterThanOrEqualTo(BYTES / 4096);

      long idle = packets();
      CompletableFuture<Void> reader =
          CompletableFuture.runAsync(
              () -> IntStream.range(0, 10_000).forEach(i -> mapping.read(0, seen, 0, BYTES)));
      TestServers.await(() -> packets() > idle + 100);
      server.destroyForcibly();
      assertThatThrownBy(() -> reader.get(30, TimeUnit.SECONDS))
          .hasMessageContaining("the memory server at 127.0.0.1")
          .hasMessageContaining("cannot be reached");
      assertThatThrownBy(() -> mapping.read(0, seen, 0, 1))
          .hasMessageContaining("cannot be reached");
    }
  }

  @Test
  void aRevokedKeyFailsItsOwnTransferAndNoOtherInFlight() {
    servers.add(2 * BYTES, 100);
    try (Store store = connect("c", TransportKind.RDMA)) {
      Mapping<byte[]> kept = filled(store, "kept").map();
      Region<byte[]> doomed = filled(store, "doomed");
      Mapping<byte[]> stale = doomed.map();
      doomed.release();
      Batch failing = new Batch();
      Batch sound = new Batch();
      kept.read(0, seen, 0, BYTES / 2, sound);
      stale.read(0, new byte[8], 0, 8, failing);
      kept.read(BYTES / 2, seen, BYTES / 2, BYTES / 2, sound);
      assertThatThrownBy(failing::await).hasMessageContaining("has been freed");
      sound.await();
      assertThat(Arrays.mismatch(seen, data)).isEqualTo(-1);
    }
  }

  @Test
  void oneServerServesThreeTransportsAndAFenceThatMovesItsMemoryHarmsNoOther() {
    servers.add(2 * BYTES, 100);
    try (Store rdma = connect("a", TransportKind.RDMA);
        Store tcp = connect("b", TransportKind.TCP);
        Store shm = connect("c", TransportKind.AUTO)) {
      filled(rdma, "r");
      List<Mapping<byte[]>> mappings =
          Stream.of(rdma, tcp, shm)
              .map(store -> store.namespace("n").open("r", ElementType.BYTE).map())
              .toList();
      assertThat(mappings).flatMap(Mapping::transports).containsExactly("rdma", "tcp", "shm");
      mappings.forEach(this::assertHoldsTheData);
      mappings.get(0).write(0, data, 0, 1);
      tcp.fence("c");
      data[5]++;
      mappings.get(0).write(0, data, 0, 8);
      mappings.forEach(this::assertHoldsTheData);
    }
  }

  @Test
  void theDefaultTakesRdmaForAServerThatSharesNoMemory() {
    servers.stores.add(
        new StoreServer(
            servers.settings.withTransport(TransportKind.AUTO),
            new StoreServer.Options(
                new RdmaDevices().addresses().get(0).getHostAddress(),
                0,
                SharedMemory.available() + 1,
                100)));
    try (Store store = connect("c", TransportKind.AUTO)) {
      assertThat(filled(store, "r").map().transports()).containsExactly("rdma");
    }
  }

  @Test
  void aQueuePairThatNobodyAwaitsOrThatWasNotAnnouncedIsRefused() throws Exception {
    InetAddress host = new RdmaDevices().addresses().get(0);
    servers.add(BYTES, 100);
    Matcher listener =
        Pattern.compile("LISTEN.*src-addr [\\d.]+:(\\d+)")
            .matcher(run("rdma", "resource", "show", "cm_id"));
    assertThat(listener.find()).isTrue();
    for (int port : new int[] {9, Integer.parseInt(listener.group(1))}) {
      assertThatThrownBy(
              () ->
                  new QueuePair(
                      new InetSocketAddress(host, port),
                      ByteBuffer.allocateDirect(8),
                      Duration.ofSeconds(20),
                      source -> {}))
          .hasMessage("nobody listens there, or the connection was refused");
    }
  }

  @Test
  void connectingAndClosingLeaksNoDescriptorOrRegistration() throws Exception {
    String server = servers.add(BYTES, 100).id().toString();
    RegionDescriptor region =
        new RegionDescriptor(1, new RegionName("n", "r"), ElementType.BYTE, 8, 8, List.of(server));
    Callable<Integer> descriptors = () -> new File("/proc/self/fd").list().length;
    try (RemoteTransport transport = new RemoteTransport(servers.settings);
        ServerConnection steady = transport.connect(server, "steady")) {
      IntConsumer visit =
          round -> {
            try (ServerConnection connection = transport.connect(server, "c" + round)) {
              connection.allocate(region, 8);
              connection
                  .attach(region, ElementType.BYTE)
                  .transfer(TransferDirection.WRITE, 0, data, 0, 8);
              connection.free(region.id());
            }
          };

      String idle = run("rdma", "resource", "show");
      visit.accept(-1); // The first opens jars and devices for good.
      int before = descriptors.call();
      IntStream.range(0, 200).forEach(visit);
      TestServers.await(() -> descriptors.call() <= before);
      assertThat(run("rdma", "resource", "show")).isEqualTo(idle);
      assertThat(steady.freeBytes()).isEqualTo(BYTES);
    }
  }

  @Test
  void theDataPathAllocatesNothing() {
    servers.add(2 * BYTES, 100);
    try (Store store = connect("c", TransportKind.RDMA)) {
      Mapping<byte[]> mapping = filled(store, "r").map();
      Batch batch = new Batch();
      IntConsumer round =
          i -> {
            mapping.write(i, data, i, 8);
            mapping.read(CHUNK - 4, seen, 0, 8);
            mapping.read(i, seen, i, 100, batch);
            mapping.write(CHUNK + i, data, i, 100, batch);
            batch.await();
          };
      IntStream.range(0, 50).forEach(round);
      long[] threads =
          Thread.getAllStackTraces().keySet().stream()
              .filter(
                  thread ->
                      thread == Thread.currentThread() || thread.getName().equals("cruet-rdma"))
              .mapToLong(Thread::getId)
              .toArray();
      ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long before = LongStream.of(meter.getThreadAllocatedBytes(threads)).sum();
      IntStream.range(0, 1000).forEach(round);
      assertThat(threads).hasSize(2);
      assertThat(LongStream.of(meter.getThreadAllocatedBytes(threads)).sum() - before)
          .as("bytes for 5,000 transfers")
          .isLessThan(5000);
    }
  }
}
