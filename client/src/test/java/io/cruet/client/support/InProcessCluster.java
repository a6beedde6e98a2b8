package io.cruet.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.accelerator.internal.agent.AcceleratorAgent;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.ReadOptions;
import io.cruet.master.internal.daemon.MasterDaemon;
import io.cruet.server.internal.EmbeddedZooKeeper;
import io.cruet.server.internal.ListenerSupport;
import io.cruet.server.internal.StoreServer;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.worker.internal.daemon.WorkerCapacity;
import io.cruet.worker.internal.daemon.WorkerDaemon;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** A cluster whose ZooKeeper, memory servers and daemons are real, and share this process. */
public final class InProcessCluster implements AutoCloseable {
  public static final long STORE_BYTES = 1 << 26;

  public final ClusterSettings settings;
  public final EmbeddedZooKeeper keeper;
  public final List<StoreServer> servers = new ArrayList<>();

  private final Path folder;
  private final Deque<AutoCloseable> running = new ArrayDeque<>();

  public InProcessCluster(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(folder.resolve("secret"), "a secret for the tests");
    Files.writeString(
        folder.resolve("cluster.properties"),
        "transport=tcp\nzookeeper=127.0.0.1:"
            + ListenerSupport.probe(new InetSocketAddress("127.0.0.1", 0)));
    settings = ClusterSettings.read(folder);
    keeper = started(new EmbeddedZooKeeper(settings, folder.resolve("zk")));
    IntStream.range(0, 2)
        .forEach(
            i ->
                servers.add(
                    started(
                        new StoreServer(
                            settings, new StoreServer.Options("127.0.0.1", 0, STORE_BYTES, 100)))));
  }

  public <T extends AutoCloseable> T started(T part) {
    running.push(part);
    return part;
  }

  public Cluster connect() {
    return started(Cruet.connect(folder));
  }

  public WorkerDaemon addWorker() {
    return started(
        new WorkerDaemon(
            settings,
            2,
            CacheOptions.defaults().withCapacity(1 << 20),
            new WorkerCapacity.Threads(),
            new AcceleratorAgent(List.of())));
  }

  public void addMasterAndWorkers() {
    started(new MasterDaemon(settings));
    addWorker();
    addWorker();
  }

  public static Graph load(Cruet session, String text) {
    return session.load(
        new ByteArrayInputStream(text.replace(" / ", "\n").getBytes(UTF_8)),
        "test",
        ReadOptions.defaults());
  }

  public static void await(BooleanSupplier condition) {
    for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(40);
        !condition.getAsBoolean();
        LockSupport.parkNanos(20_000_000)) {
      assertThat(System.nanoTime() - deadline).as("the wait's deadline").isNegative();
    }
  }

  @Override
  public void close() throws Exception {
    while (!running.isEmpty()) {
      running.pop().close();
    }
  }
}
