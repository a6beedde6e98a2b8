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
 * One sender's messages in a ZooKeeper folder, of which only the latest matters.
 *
 * <p>A watch tells only a node's path, and reading the node would cost as much again as writing it.
 * So each message is a new ephemeral node, {@code SENDER.NUMBER.TEXT}, whose name spells it in
 * Base64. Only a long message is in the node's data. Old nodes are deleted many at a time.
 */
public final class LatestMessageChannel {
  private static final int MAX_BYTES_IN_NAME = 2048;
  private static final int MAX_OLD = 64;

  /**
   * Takes messages on ZooKeeper's event thread, and so must not block. One may come twice, or after
   * a later one.
   */
  public interface Receiver {
    void receive(String sender, byte[] message);
  }

  private final ZooKeeperSession zooKeeper;
  private final String prefix;
  private final List<String> old = new ArrayList<>();
  private long number;

  /** The sender's name must have no point. */
  public LatestMessageChannel(ZooKeeperSession zooKeeper, String folder, String sender) {
    this.zooKeeper = zooKeeper;
    this.prefix = folder + "/" + sender + ".";
  }

  /**
   * Posts a message, unless a node on which the sender's right to do so rests has gone.
   *
   * @param last whether to leave no earlier message behind
   * @param also further steps, which take effect with it or not at all
   */
  public synchronized boolean post(
      byte[] message, String right, boolean last, ZooKeeperSession.Steps also) {
    boolean inName = message.length <= MAX_BYTES_IN_NAME;
    String path =
        prefix
            + String.format(Locale.ROOT, "%016x.", number++)
            + (inName ? Base64.getUrlEncoder().withoutPadding().encodeToString(message) : "");
    byte[] data = inName ? new byte[0] : message;
    List<String> stale = last || !inName || old.size() >= MAX_OLD ? List.copyOf(old) : List.of();
    old.removeAll(stale);
    // A try may have taken effect though its answer was lost, and so have left stale nodes deleted.
    boolean posted =
        create(path, data, right, stale, also)
            || zooKeeper.exists(path)
            || create(path, data, right, List.of(), also);
    if (posted) {
      old.add(path);
    }
    return posted;
  }

  private boolean create(
      String path, byte[] data, String right, List<String> stale, ZooKeeperSession.Steps also) {
    return zooKeeper.transact(
        step -> {
          List<CuratorOp> steps =
              new ArrayList<>(
                  List.of(
                      step.check().forPath(right),
                      step.create().withMode(CreateMode.EPHEMERAL).forPath(path, data)));
          for (String node : stale) {
            steps.add(step.delete().forPath(node));
          }
          steps.addAll(also.of(step));
          return steps;
        });
  }

  /** Listens to all senders in a folder, for as long as the keeper is open. */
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
