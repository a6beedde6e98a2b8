package io.cruet.store.internal.zk;

import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.config.ClusterSecret;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.zookeeper.CreateMode;

/**
 * Reference counting for temporary namespaces. A <em>hold</em> is a reference from a client's
 * session, a graph's name or a job. When the last hold is removed, every region in the namespace is
 * released, so interrupted work leaks no memory.
 *
 * <p>A hold is a node at {@code /holds/NAMESPACE/HOLDER}. A new one can be added only while another
 * exists, so a namespace that has lost its last hold cannot be revived.
 */
public final class NamespaceHolds {
  private static final String HOLDS = "/holds";

  /** The prefix of every reference-counted namespace. */
  private static final String PREFIX = "cruet.";

  private final ZooKeeperSession zooKeeper;
  private final ZooKeeperCatalog catalog;
  private final Consumer<List<RegionDescriptor>> free;

  NamespaceHolds(
      ZooKeeperSession zooKeeper, ZooKeeperCatalog catalog, Consumer<List<RegionDescriptor>> free) {
    this.zooKeeper = zooKeeper;
    this.catalog = catalog;
    this.free = free;
  }

  public static String path(String namespace, String holder) {
    return HOLDS + "/" + namespace + "/" + holder;
  }

  /** Returns a name that no other namespace or holder has. */
  public static String unique(String kind) {
    return kind + "-" + HexFormat.of().formatHex(ClusterSecret.randomBytes(8));
  }

  /** Creates a namespace with a hold that ends with this session, and returns its name. */
  public String create(String kind, String holder) {
    String namespace = PREFIX + unique(kind);
    zooKeeper.ensure(HOLDS);
    zooKeeper.transact(
        step ->
            List.of(
                step.create().forPath(HOLDS + "/" + namespace),
                step.create().withMode(CreateMode.EPHEMERAL).forPath(path(namespace, holder))));
    return namespace;
  }

  /**
   * Adds a hold that ends with this session, provided that the hold {@code other} still exists.
   * Returns whether it was added.
   */
  public boolean addBeside(String namespace, String other, String holder) {
    return zooKeeper.transact(
        step ->
            List.of(
                step.check().forPath(path(namespace, other)),
                step.create().withMode(CreateMode.EPHEMERAL).forPath(path(namespace, holder))));
  }

  public void remove(String namespace, String holder) {
    zooKeeper.delete(path(namespace, holder));
    collect(namespace);
  }

  public List<String> holders(String namespace) {
    return zooKeeper.children(HOLDS + "/" + namespace);
  }

  public boolean isHeld(String namespace) {
    return !holders(namespace).isEmpty();
  }

  /** Releases a namespace's regions, if nobody holds it. */
  public void collect(String namespace) {
    if (!isHeld(namespace)) {
      free.accept(catalog.release(namespace, owner -> true));
      zooKeeper.delete(HOLDS + "/" + namespace);
    }
  }

  /** Frees the regions that dead holders and readers have left behind. */
  public void sweep() {
    free.accept(catalog.sweep());
    // A slow worker may add a region after the last hold has gone.
    Stream.concat(
            zooKeeper.children(HOLDS).stream(),
            catalog.namespaces().filter(name -> name.startsWith(PREFIX)))
        .distinct()
        .forEach(this::collect);
  }
}
