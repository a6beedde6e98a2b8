package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.Namespace;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Saves and loads bundles: sets of a job's regions, such as a checkpoint, that are kept as one file
 * in the data directory. A bundle's name is the job's key, a dash and a word, and its file is kept
 * while the ZooKeeper node {@code /bundles/KEY} exists. With no data directory, saving and loading
 * do nothing.
 */
public final class RegionBundles {
  public static final String WANTED = "/bundles";

  /** The length that means the whole of a region. */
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
   * Saves a prefix of each region in {@code lengths} as a bundle, replacing any earlier one. The
   * prefixes must not change until this returns.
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

  /** Recreates a bundle's regions with their names and owners, if the bundle exists. */
  public static void load(ClusterLink link, String bundle, Namespace into) {
    PersistenceRequests.await(link.zooKeeper(), String.join(",", LOAD, bundle, into.name()));
  }
}
