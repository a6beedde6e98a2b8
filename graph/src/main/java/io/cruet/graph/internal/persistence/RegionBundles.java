package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.Namespace;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How a job keeps some of its regions in the data directory. A bundle's name is a key, a dash and a
 * word. It stays while the node {@code /bundles/KEY} does. With no data directory, saving and
 * loading do nothing.
 */
public final class RegionBundles {
  public static final String WANTED = "/bundles";

  /** Stands for the length of a region. */
  public static final long WHOLE = Long.MAX_VALUE;

  static final String SAVE = "save";
  static final String LOAD = "load";

  private RegionBundles() {}

  public static String markOf(String key) {
    return WANTED + "/" + key;
  }

  static String keyOf(String bundle) {
    return bundle.substring(0, Math.max(0, bundle.lastIndexOf('-')));
  }

  /**
   * Replaces a bundle with the first elements of some regions, which must not change until this
   * returns.
   */
  public static void save(
      ClusterLink link, String bundle, Namespace from, Map<String, Long> lengths) {
    if (!PersistenceRequests.exists(link.zooKeeper())) {
      return;
    }
    String list = NamespaceHolds.unique("run.bundle");
    BlobStore.put(
        from,
        list,
        list,
        lengths.entrySet().stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .collect(Collectors.joining("\n"))
            .getBytes(UTF_8));
    try {
      PersistenceRequests.await(
          link.zooKeeper(), String.join(",", SAVE, bundle, from.name(), list));
    } finally {
      from.release(list);
    }
  }

  /** Makes a bundle's regions again, with their names and owners, if there is such a bundle. */
  public static void load(ClusterLink link, String bundle, Namespace into) {
    PersistenceRequests.await(link.zooKeeper(), String.join(",", LOAD, bundle, into.name()));
  }
}
