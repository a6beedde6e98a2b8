package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.Lease;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.zookeeper.CreateMode;

/**
 * Leases in ZooKeeper. {@code /leases/NAME} names the last holder until that lets go, and its
 * ephemeral child shows that the holder lives. So a successor knows whom to fence.
 */
final class Leases {
  private static final String LEASES = "/leases";

  private Leases() {}

  static Optional<Lease> take(Keeper keeper, String name, String client, Consumer<String> fence) {
    String path = LEASES + "/" + name;
    String alive = path + "/" + Holds.unique("holder");
    byte[] holder = client.getBytes(UTF_8);
    keeper.ensure(LEASES, path);
    Optional<Keeper.Node> last = keeper.read(path);
    if (last.isEmpty() || !keeper.children(path).isEmpty()) {
      return Optional.empty();
    }
    String lapsed = new String(last.get().data, UTF_8);
    if (!lapsed.isEmpty() && !lapsed.equals(client)) {
      fence.accept(lapsed);
    }
    boolean taken =
        keeper.transact(
            step ->
                List.of(
                    step.setData().withVersion(last.get().version).forPath(path, holder),
                    step.create().withMode(CreateMode.EPHEMERAL).forPath(alive)));
    return taken || keeper.exists(alive)
        ? Optional.of(
            () ->
                keeper.transact(
                    step -> List.of(step.delete().forPath(alive), step.delete().forPath(path))))
        : Optional.empty();
  }
}
