package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.zookeeper.CreateMode;

/**
 * The description that a memory server or a worker publishes in ZooKeeper, for status displays. No
 * decision in the cluster depends on it.
 *
 * @param bytes a server's capacity, or the size of a worker's cache
 * @param transports those that a server offers, or that a worker has used so far
 */
public record NodeInfo(
    String host, int threads, long bytes, long usedBytes, List<String> transports) {
  private static final String FOLDER = "/badges";

  /** Returns this machine's name, without asking any name server. */
  public static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return "unknown";
    }
  }

  /**
   * Publishes this description under a member's name until the session ends. It writes only if
   * something has changed.
   */
  public void show(ZooKeeperSession zooKeeper, String member) {
    if (!of(zooKeeper, member).equals(Optional.of(this))) {
      byte[] text =
          String.join(
                  "\n",
                  host,
                  Integer.toString(threads),
                  Long.toString(bytes),
                  Long.toString(usedBytes),
                  String.join(" ", transports))
              .getBytes(UTF_8);
      zooKeeper.ensure(FOLDER);
      zooKeeper.attempt(
          curator ->
              curator
                  .create()
                  .orSetData()
                  .withMode(CreateMode.EPHEMERAL)
                  .forPath(FOLDER + "/" + member, text));
    }
  }

  public static Optional<NodeInfo> of(ZooKeeperSession zooKeeper, String member) {
    return zooKeeper
        .read(FOLDER + "/" + member)
        .map(node -> new String(node.data, UTF_8).split("\n", -1))
        .map(
            lines ->
                new NodeInfo(
                    lines[0],
                    Integer.parseInt(lines[1]),
                    Long.parseLong(lines[2]),
                    Long.parseLong(lines[3]),
                    lines[4].isEmpty() ? List.of() : List.of(lines[4].split(" ", -1))));
  }
}
