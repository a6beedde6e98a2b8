package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.cruet.store.internal.TimeoutScale;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.zookeeper.CreateMode;

/**
 * How clients ask for a cluster's data directory to be brought up to date.
 *
 * <pre>
 * /archive/keepers/...          ephemeral, for each process that has a {@link GraphPersister}
 * /archive/requests/SUBJECT@ID  ephemeral; the leading persister writes its answer here
 * /archive/dropped/IDENTITY     exists until that graph's files have been deleted
 * </pre>
 */
public final class PersistenceRequests {
  public static final String KEEPERS = "/archive/keepers";

  /** The subject of a request that covers every graph. */
  public static final String ALL = "all";

  static final String REQUESTS = "/archive/requests";
  static final String DROPPED = "/archive/dropped";
  static final String DONE = "done";

  private static final Duration WITHOUT_PERSISTER = TimeoutScale.seconds(15);
  private static final Duration AT_MOST = Duration.ofHours(6);
  private static final int POLL_MILLIS = 20;

  private PersistenceRequests() {}

  /** Returns whether the cluster has a data directory. */
  public static boolean exists(ZooKeeperSession zooKeeper) {
    return zooKeeper.exists(REQUESTS);
  }

  /**
   * Waits until a graph's changes are on disk, if it has a name and the cluster has a data
   * directory.
   */
  public static void persist(ClusterLink link, String namespace) {
    if (new GraphRegistry(link).isNamed(namespace)) {
      await(link.zooKeeper(), namespace);
    }
  }

  /**
   * Waits until the data directory is in sync with the store for a namespace, or for {@link #ALL}.
   */
  public static void await(ZooKeeperSession zooKeeper, String subject) {
    if (!exists(zooKeeper)) {
      return;
    }
    String request = REQUESTS + "/" + subject + "@" + NamespaceHolds.unique("request");
    long start = System.nanoTime();
    long persisterSeen = start;
    String answer = "";
    while (answer.isEmpty()) {
      Optional<ZooKeeperSession.Node> node = zooKeeper.read(request);
      if (node.isEmpty()) {
        zooKeeper.attempt(
            curator -> curator.create().withMode(CreateMode.EPHEMERAL).forPath(request));
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
      persisterSeen = zooKeeper.children(KEEPERS).isEmpty() ? persisterSeen : System.nanoTime();
      answer =
          System.nanoTime() - persisterSeen > WITHOUT_PERSISTER.toNanos()
              ? "no memory server with --data is running"
              : System.nanoTime() - start > AT_MOST.toNanos()
                  ? "it has not answered in " + AT_MOST.toHours() + " hours"
                  : node.map(found -> new String(found.data, UTF_8)).orElse("");
    }
    zooKeeper.delete(request);
    if (!answer.equals(DONE)) {
      throw new StoreException(
          StoreException.Reason.UNFINISHED,
          "the data directory does not match what is in memory: " + answer);
    }
  }
}
