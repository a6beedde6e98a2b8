package io.cruet.store.internal.zk;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.cruet.store.internal.config.ClusterSettings;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.api.transaction.CuratorOp;
import org.apache.curator.framework.api.transaction.TransactionOp;
import org.apache.curator.framework.recipes.nodes.PersistentNode;
import org.apache.curator.framework.recipes.watch.PersistentWatcher;
import org.apache.curator.framework.state.ConnectionState;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.data.Stat;

/**
 * A session with ZooKeeper, in which paths lie under a cluster's root and failures are {@link
 * StoreException}s. It is safe for any number of threads.
 */
public final class ZooKeeperSession implements AutoCloseable {
  /** The version of all that Cruet keeps in ZooKeeper, and sends through it. */
  private static final String VERSION = "1";

  /** An operation on the Curator client. */
  public interface Call<T> {
    T on(CuratorFramework curator) throws Exception;
  }

  /** Makes the steps of a transaction. */
  public interface Steps {
    List<CuratorOp> of(TransactionOp step) throws Exception;
  }

  /** A node's data and version. */
  public static final class Node {
    public final byte[] data;
    public final int version;

    private Node(byte[] data, int version) {
      this.data = data;
      this.version = version;
    }
  }

  private final ClusterSettings settings;
  private final CuratorFramework whole;
  private final CuratorFramework curator;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** Connects, and makes the root if it is new. */
  public ZooKeeperSession(ClusterSettings settings) {
    this(settings, false);
  }

  /**
   * With {@code oneSession}, this object ends when its first session is lost. Nothing that it does
   * can then take effect after others have seen that session expire.
   */
  ZooKeeperSession(ClusterSettings settings, boolean oneSession) {
    this.settings = settings;
    this.whole = CuratorFactory.create(settings, oneSession);
    whole
        .getConnectionStateListenable()
        .addListener(
            (client, state) -> {
              if (oneSession && state == ConnectionState.LOST) {
                ended.complete(true);
              }
            });
    whole.start();
    this.curator = whole.usingNamespace(settings.root().substring(1));
    try {
      if (!call(
          unused ->
              whole.blockUntilConnected(
                  (int) CuratorFactory.CONNECTING.toMillis(), TimeUnit.MILLISECONDS))) {
        throw unreachable(
            new TimeoutException("no answer in " + CuratorFactory.CONNECTING.toSeconds() + " s"));
      }
      checkVersion();
    } catch (RuntimeException e) {
      whole.close();
      throw e;
    }
  }

  private void checkVersion() {
    String path = settings.root() + "/version";
    String found =
        call(
            unused -> {
              try {
                return new String(whole.getData().forPath(path), UTF_8);
              } catch (KeeperException.NoNodeException e) {
                whole
                    .create()
                    .idempotent()
                    .creatingParentsIfNeeded()
                    .forPath(path, VERSION.getBytes(UTF_8));
                return VERSION;
              }
            });
    if (!found.equals(VERSION)) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "the cluster speaks protocol version "
              + found
              + ", and this release speaks version "
              + VERSION
              + "; run one release everywhere");
    }
  }

  public CuratorFramework curator() {
    return curator;
  }

  /** Returns whether it has been closed, or has lost the only session that it was allowed. */
  public boolean hasEnded() {
    return ended.isDone();
  }

  /** Runs an action once this session has ended. The action must not block. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for it.
  public void whenEnded(Runnable action) {
    ended.thenRun(action);
  }

  public <T> T call(Call<T> call) {
    if (hasEnded()) {
      throw unreachable(new IllegalStateException("the session has ended"));
    }
    try {
      return call.on(curator);
    } catch (KeeperException.NoAuthException
        | KeeperException.AuthFailedException
        | KeeperException.InvalidACLException
        | KeeperException.SessionClosedRequireAuthException e) {
      throw new StoreException(
          StoreException.Reason.REFUSED,
          "ZooKeeper at "
              + settings.zookeeper()
              + " has refused the secret; use the secret file that the cluster was started with",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException(
          StoreException.Reason.UNFINISHED, "interrupted while waiting for ZooKeeper", e);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw unreachable(e);
    }
  }

  private StoreException unreachable(Exception cause) {
    return new StoreException(
        StoreException.Reason.UNREACHABLE,
        "ZooKeeper at "
            + settings.zookeeper()
            + " cannot be reached ("
            + cause.getMessage()
            + "); check with 'cruet cluster status' that the cluster runs",
        cause);
  }

  /**
   * Runs an operation, and returns nothing if it fails because a node is missing, already exists,
   * has children or has another version.
   */
  public <T> Optional<T> attempt(Call<T> call) {
    return call(
        client -> {
          try {
            return Optional.of(call.on(client));
          } catch (KeeperException.NoNodeException
              | KeeperException.NodeExistsException
              | KeeperException.NotEmptyException
              | KeeperException.BadVersionException e) {
            return Optional.empty();
          }
        });
  }

  /** Runs the steps as one atomic transaction, and returns whether it committed. */
  public boolean transact(Steps steps) {
    return attempt(client -> client.transaction().forOperations(steps.of(client.transactionOp())))
        .isPresent();
  }

  /** Creates persistent nodes at these paths, unless they exist. */
  public void ensure(String... paths) {
    Stream.of(paths)
        .filter(path -> !exists(path))
        .forEach(
            path -> attempt(client -> client.create().creatingParentsIfNeeded().forPath(path)));
  }

  public boolean exists(String path) {
    return call(client -> client.checkExists().forPath(path) != null);
  }

  /** Reads a node, or returns nothing if it is missing. */
  public Optional<Node> read(String path) {
    Stat stat = new Stat();
    return attempt(
        client -> new Node(client.getData().storingStatIn(stat).forPath(path), stat.getVersion()));
  }

  /** Returns the names of a node's children in order, or none if it is missing. */
  public List<String> children(String path) {
    return attempt(client -> client.getChildren().forPath(path)).orElse(List.of()).stream()
        .sorted()
        .toList();
  }

  public boolean delete(String path) {
    return attempt(
            client -> {
              client.delete().forPath(path);
              return true;
            })
        .isPresent();
  }

  /**
   * Creates an ephemeral node, and creates it again after each session expiry, until the result is
   * closed.
   */
  public PersistentNode announce(String path) {
    PersistentNode node =
        new PersistentNode(curator, CreateMode.EPHEMERAL, false, path, new byte[0]);
    node.start();
    if (!call(
        client ->
            node.waitForInitialCreate(
                CuratorFactory.CONNECTING.toMillis(), TimeUnit.MILLISECONDS))) {
      throw unreachable(new TimeoutException(path + " could not be made"));
    }
    return node;
  }

  /**
   * Watches a path and everything under it. The listener gets the path of each changed node, and
   * whether that node still exists. It is also called with the watched path at the start, and
   * whenever changes may have been missed. It must not block.
   */
  public PersistentWatcher watch(String path, BiConsumer<String, Boolean> listener) {
    PersistentWatcher watcher = new PersistentWatcher(whole, settings.root() + path, true);
    watcher
        .getListenable()
        .addListener(
            event -> {
              if (event.getType() != Watcher.Event.EventType.None) {
                listener.accept(
                    event.getPath().substring(settings.root().length()),
                    event.getType() != Watcher.Event.EventType.NodeDeleted);
              }
            });
    watcher.getResetListenable().addListener(() -> listener.accept(path, true));
    watcher.start();
    return watcher;
  }

  /**
   * Reads a node asynchronously. The receiver gets an empty value if the node is missing, and is
   * not called if the connection fails. It must not block.
   */
  public void fetch(String path, Consumer<Optional<Node>> receiver) {
    call(
        unused -> {
          whole
              .getZookeeperClient()
              .getZooKeeper()
              .getData(
                  settings.root() + path,
                  false,
                  (code, full, context, data, stat) -> {
                    if (code == KeeperException.Code.OK.intValue()) {
                      receiver.accept(Optional.of(new Node(data, stat.getVersion())));
                    } else if (code == KeeperException.Code.NONODE.intValue()) {
                      receiver.accept(Optional.empty());
                    }
                  },
                  null);
          return path;
        });
  }

  /**
   * Lists a node's children asynchronously. The receiver is called only on success, and must not
   * block.
   */
  public void list(String path, Consumer<List<String>> receiver) {
    call(
        unused -> {
          whole
              .getZookeeperClient()
              .getZooKeeper()
              .getChildren(
                  settings.root() + path,
                  false,
                  (code, full, context, names) -> {
                    if (code == KeeperException.Code.OK.intValue()) {
                      receiver.accept(names);
                    }
                  },
                  null);
          return path;
        });
  }

  public boolean isConnected() {
    return !hasEnded() && whole.getZookeeperClient().isConnected();
  }

  /** Removes all of the cluster's nodes. */
  public void deleteAll() {
    attempt(
        unused -> {
          whole.delete().deletingChildrenIfNeeded().forPath(settings.root());
          return true;
        });
  }

  @Override
  public void close() {
    ended.complete(true);
    whole.close();
  }
}
