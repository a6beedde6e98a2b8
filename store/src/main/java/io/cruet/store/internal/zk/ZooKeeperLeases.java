package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.Lease;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.zookeeper.CreateMode;

/**
 * Implements leases in ZooKeeper. The node {@code /leases/NAME} names the holder until the lease is
 * released, and an ephemeral child shows that the holder is alive. If the holder dies, its
 * successor reads from the node which client to fence.
 */
final class ZooKeeperLeases {
  private static final String LEASES = "/leases";

  private ZooKeeperLeases() {}

  static Optional<Lease> take(
      ZooKeeperSession zooKeeper, String name, String client, Consumer<String> fence) {
    String path = LEASES + "/" + name;
    String alive = path + "/" + NamespaceHolds.unique("holder");
    byte[] holder = client.getBytes(UTF_8);
    zooKeeper.ensure(LEASES, path);
    Optional<ZooKeeperSession.Node> last = zooKeeper.read(path);
    if (last.isEmpty() || !zooKeeper.children(path).isEmpty()) {
      return Optional.empty();
    }
    String lapsed = new String(last.get().data, UTF_8);
    if (!lapsed.isEmpty() && !lapsed.equals(client)) {
      fence.accept(lapsed);
    }
    boolean taken =
        zooKeeper.transact(
            step ->
                List.of(
                    step.setData().withVersion(last.get().version).forPath(path, holder),
                    step.create().withMode(CreateMode.EPHEMERAL).forPath(alive)));
    return taken || zooKeeper.exists(alive)
        ? Optional.of(
            () ->
                zooKeeper.transact(
                    step -> List.of(step.delete().forPath(alive), step.delete().forPath(path))))
        : Optional.empty();
  }
}
