package io.cruet.store.internal.zk;

import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.zookeeper.CreateMode;

/**
 * Sends one sender's messages through a ZooKeeper folder, where only the latest message matters.
 *
 * <p>A watch event carries only a node's path, and reading the node would cost a second round trip.
 * So each message is a new ephemeral node named {@code SENDER.NUMBER.TEXT}, where the text is the
 * message in Base64. Only a long message goes in the node's data. Old nodes are deleted in batches.
 */
public final class LatestMessageChannel {
  private static final int MAX_BYTES_IN_NAME = 2048;
  private static final int MAX_OLD = 64;

  /**
   * Receives messages on ZooKeeper's event thread, and so must not block. A message may arrive
   * twice, or after a later one.
   */
  public interface Receiver {
    void receive(String sender, byte[] message);
  }

  private final ZooKeeperSession zooKeeper;
  private final String prefix;
  private final List<String> old = new ArrayList<>();
  private long number;

  /** The sender's name must not contain a dot. */
  public LatestMessageChannel(ZooKeeperSession zooKeeper, String folder, String sender) {
    this.zooKeeper = zooKeeper;
    this.prefix = folder + "/" + sender + ".";
  }

  /**
   * Posts a message, and returns whether it was posted.
   *
   * @param guard the path of a node that must still exist, such as the sender's membership
   * @param last whether to delete all of this sender's earlier messages
   * @param also further operations for the same transaction
   */
  public synchronized boolean post(
      byte[] message, String guard, boolean last, ZooKeeperSession.Steps also) {
    boolean inName = message.length <= MAX_BYTES_IN_NAME;
    String path =
        prefix
            + String.format(Locale.ROOT, "%016x.", number++)
            + (inName ? Base64.getUrlEncoder().withoutPadding().encodeToString(message) : "");
    byte[] data = inName ? new byte[0] : message;
    List<String> stale = last || !inName || old.size() >= MAX_OLD ? List.copyOf(old) : List.of();
    old.removeAll(stale);
    // If a reply was lost, the first attempt may have succeeded and deleted the stale nodes.
    boolean posted =
        create(path, data, guard, stale, also)
            || zooKeeper.exists(path)
            || create(path, data, guard, List.of(), also);
    if (posted) {
      old.add(path);
    }
    return posted;
  }

  private boolean create(
      String path, byte[] data, String guard, List<String> stale, ZooKeeperSession.Steps also) {
    return zooKeeper.transact(
        step -> {
          List<CuratorOp> steps =
              new ArrayList<>(
                  List.of(
                      step.check().forPath(guard),
                      step.create().withMode(CreateMode.EPHEMERAL).forPath(path, data)));
          for (String node : stale) {
            steps.add(step.delete().forPath(node));
          }
          steps.addAll(also.of(step));
          return steps;
        });
  }

  /** Listens to all senders in a folder, for as long as the session is open. */
  public static void listen(ZooKeeperSession zooKeeper, String folder, Receiver receiver) {
    Consumer<String> deliver =
        name -> {
          String[] parts = name.split("\\.", -1);
          if (parts[2].isEmpty()) {
            zooKeeper.fetch(
                folder + "/" + name,
                node -> node.ifPresent(found -> receiver.receive(parts[0], found.data)));
          } else {
            receiver.receive(parts[0], Base64.getUrlDecoder().decode(parts[2]));
          }
        };
    zooKeeper.watch(
        folder,
        (path, exists) -> {
          if (path.equals(folder)) {
            zooKeeper.list(
                folder,
                names ->
                    names.stream()
                        .collect(
                            Collectors.toMap(
                                name -> name.substring(0, name.indexOf('.')),
                                name -> name,
                                BinaryOperator.maxBy(Comparator.<String>naturalOrder())))
                        .values()
                        .forEach(deliver));
          } else if (exists) {
            deliver.accept(path.substring(folder.length() + 1));
          }
        });
  }
}
