package io.cruet.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cruet.server.internal.EmbeddedZooKeeper;
import io.cruet.server.internal.ListenerSupport;
import io.cruet.server.internal.SharedMemory;
import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.config.ClusterSecret;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.RecoveryTimeouts;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.zk.ClusterLink;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A real ZooKeeper server and memory servers within the test's process, on loopback. */
final class TestServers implements AutoCloseable {
  static final ClusterSecret SECRET = new ClusterSecret("a secret for the tests");

  final ClusterSettings settings;
  final List<StoreServer> stores = new ArrayList<>();

  private final Path folder;
  private EmbeddedZooKeeper keeper;

  TestServers(Path folder, TransportKind transport) {
    assumeTrue(
        transport != TransportKind.SHM || SharedMemory.available() > 1 << 25, "needs /dev/shm");
    this.folder = folder;
    this.settings =
        new ClusterSettings(
            "127.0.0.1:" + ListenerSupport.probe(new InetSocketAddress("127.0.0.1", 0)),
            "/test",
            SECRET,
            true,
            transport,
            null,
            RecoveryTimeouts.DEFAULT);
    this.keeper = new EmbeddedZooKeeper(settings, folder);
  }

  StoreServer add(long bytes, int maxConnections) {
    stores.add(
        new StoreServer(settings, new StoreServer.Options("127.0.0.1", 0, bytes, maxConnections)));
    return stores.get(stores.size() - 1);
  }

  ClusterLink link(String client, int chunkBytes) {
    return new ClusterLink(settings, chunkBytes, client);
  }

  void restartZooKeeper() {
    keeper.close();
    keeper = new EmbeddedZooKeeper(settings, folder);
  }

  static void await(Callable<Boolean> condition) {
    assertThatCode(
            () -> {
              for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(40);
                  !condition.call();
                  LockSupport.parkNanos(20_000_000)) {
                assertThat(System.nanoTime() - deadline).as("the wait's deadline").isNegative();
              }
            })
        .doesNotThrowAnyException();
  }

  @Override
  public void close() {
    stores.parallelStream().forEach(StoreServer::close);
    keeper.close();
  }
}
