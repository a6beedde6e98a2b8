package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.store.StoreException;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.NamespaceHolds;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.curator.framework.api.transaction.CuratorOp;

/**
 * The names of a cluster's saved graphs. Each name is a ZooKeeper node {@code /graphs/NAME} that
 * records a namespace and an identity. It also has a hold on that namespace, which keeps the graph
 * from being freed.
 */
public final class GraphRegistry {
  private static final String GRAPHS = "/graphs";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,99}");

  /**
   * A named graph.
   *
   * @param identity a unique id that sorts by import time, and stays the same when the graph is
   *     restored from disk into another namespace
   */
  public record Entry(String name, String namespace, String identity) {}

  private final ClusterLink link;

  public GraphRegistry(ClusterLink link) {
    this.link = link;
  }

  /** Throws if a name is not valid for a graph. */
  public static void checkValid(String name) {
    if (!isValid(name)) {
      throw new BadInputException(
          "a graph's name has up to 100 letters, digits, points, dashes and underscores, and starts"
              + " with no point or dash, unlike "
              + Quoting.of(name));
    }
  }

  public static void checkFree(String name, List<String> taken) {
    checkValid(name);
    if (taken.contains(name)) {
      throw new BadInputException(
          "there is a graph "
              + Quoting.of(name)
              + " already; choose another name, or drop it first");
    }
  }

  static boolean isValid(String name) {
    return NAME.matcher(name).matches() && name.chars().allMatch(c -> c < Character.MIN_SURROGATE);
  }

  public static String holderOf(String name) {
    return "name-" + name;
  }

  public List<String> all() {
    return link.zooKeeper().children(GRAPHS);
  }

  /**
   * Gives a name to the graph in a namespace that the caller holds, and returns the graph's new
   * identity.
   */
  public String add(String name, String namespace) {
    String identity =
        String.format(
            Locale.ROOT,
            "%011x%08x",
            System.currentTimeMillis(),
            ThreadLocalRandom.current().nextInt());
    add(name, namespace, identity);
    return identity;
  }

  void add(String name, String namespace, String identity) {
    do {
      checkFree(name, all());
      link.zooKeeper().ensure(GRAPHS);
      if (!link.holds().isHeld(namespace)) {
        throw new StoreException(
            StoreException.Reason.MISSING,
            "the graph was freed when this session lost ZooKeeper; load it again");
      }
    } while (!link.zooKeeper()
        .transact(
            step ->
                List.of(
                    step.create()
                        .forPath(GRAPHS + "/" + name, (namespace + " " + identity).getBytes(UTF_8)),
                    step.create().forPath(NamespaceHolds.path(namespace, holderOf(name))))));
  }

  public Optional<Entry> find(String name) {
    return (isValid(name)
            ? link.zooKeeper().read(GRAPHS + "/" + name)
            : Optional.<ZooKeeperSession.Node>empty())
        .map(node -> new String(node.data, UTF_8).split(" ", -1))
        .map(words -> new Entry(name, words[0], words[1]));
  }

  public List<Entry> entries() {
    return all().stream().flatMap(name -> find(name).stream()).toList();
  }

  public Entry get(String name) {
    return find(name).orElseThrow(() -> missing(name));
  }

  boolean isNamed(String namespace) {
    return link.holds().holders(namespace).stream()
        .anyMatch(holder -> holder.startsWith(holderOf("")));
  }

  /**
   * Points a name at another namespace, which the caller holds, unless the graph has been dropped.
   */
  void move(Entry entry, String namespace) {
    link.zooKeeper()
        .transact(
            step ->
                List.of(
                    step.delete()
                        .forPath(NamespaceHolds.path(entry.namespace(), holderOf(entry.name()))),
                    step.create().forPath(NamespaceHolds.path(namespace, holderOf(entry.name()))),
                    step.setData()
                        .forPath(
                            GRAPHS + "/" + entry.name(),
                            (namespace + " " + entry.identity()).getBytes(UTF_8))));
    link.holds().collect(entry.namespace());
  }

  public BadInputException missing(String name) {
    List<String> names = all();
    return new BadInputException(
        "there is no graph "
            + Quoting.of(name)
            + " in the cluster, which has "
            + (names.isEmpty()
                ? "none; add one with 'cruet import'"
                : names.stream().limit(20).collect(Collectors.joining(", "))));
  }

  /**
   * Drops a graph, and waits until its files have been deleted from the data directory, if there is
   * one.
   */
  public void remove(String name) {
    Entry entry = get(name);
    boolean hasDataDirectory = PersistenceRequests.exists(link.zooKeeper());
    if (!link.zooKeeper()
            .transact(
                step -> {
                  List<CuratorOp> steps =
                      new ArrayList<>(
                          List.of(
                              step.delete().forPath(GRAPHS + "/" + name),
                              step.delete()
                                  .forPath(
                                      NamespaceHolds.path(entry.namespace(), holderOf(name)))));
                  if (hasDataDirectory) {
                    steps.add(
                        step.create()
                            .forPath(
                                PersistenceRequests.DROPPED + "/" + entry.identity(),
                                entry.namespace().getBytes(UTF_8)));
                  }
                  return steps;
                })
        && find(name).filter(now -> now.identity().equals(entry.identity())).isPresent()) {
      remove(name); // The graph has just moved to another namespace, so try again.
    }
    link.holds().collect(entry.namespace());
    PersistenceRequests.await(link.zooKeeper(), entry.namespace());
  }
}
