package io.cruet.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.input.Document;
import io.cruet.store.StoreException;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.Holds;
import io.cruet.store.internal.zk.Keeper;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The names of a cluster's saved graphs. Each is a node at {@code /graphs/NAME} that holds a
 * namespace, and a hold on that.
 */
public final class GraphNames {
  private static final String GRAPHS = "/graphs";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,99}");

  private final ClusterLink link;

  public GraphNames(ClusterLink link) {
    this.link = link;
  }

  /** Refuses a name that is wrong or taken. */
  public static void checkFree(String name, List<String> taken) {
    if (!isValid(name)) {
      throw new BadInputException(
          "a graph's name has up to 100 letters, digits, points, dashes and underscores, and starts"
              + " with no point or dash, unlike "
              + Document.quote(name));
    } else if (taken.contains(name)) {
      throw new BadInputException(
          "there is a graph "
              + Document.quote(name)
              + " already; choose another name, or drop it first");
    }
  }

  private static boolean isValid(String name) {
    return NAME.matcher(name).matches() && name.chars().allMatch(c -> c < Character.MIN_SURROGATE);
  }

  public static String holderOf(String name) {
    return "name-" + name;
  }

  public List<String> all() {
    return link.keeper().children(GRAPHS);
  }

  /** Names a namespace that the caller holds. */
  public void add(String name, String namespace) {
    do {
      checkFree(name, all());
      link.keeper().ensure(GRAPHS);
      if (!link.holds().isHeld(namespace)) {
        throw new StoreException(
            StoreException.Reason.MISSING,
            "the graph was freed when this session lost ZooKeeper; load it again");
      }
    } while (!link.keeper()
        .transact(
            step ->
                List.of(
                    step.create().forPath(GRAPHS + "/" + name, namespace.getBytes(UTF_8)),
                    step.create().forPath(Holds.path(namespace, holderOf(name))))));
  }

  public String namespaceOf(String name) {
    return (isValid(name) ? link.keeper().read(GRAPHS + "/" + name) : Optional.<Keeper.Node>empty())
        .map(node -> new String(node.data, UTF_8))
        .orElseThrow(() -> missing(name));
  }

  public BadInputException missing(String name) {
    List<String> names = all();
    return new BadInputException(
        "there is no graph "
            + Document.quote(name)
            + " in the cluster, which has "
            + (names.isEmpty()
                ? "none; add one with 'cruet import'"
                : names.stream().limit(20).collect(Collectors.joining(", "))));
  }

  public void remove(String name) {
    String namespace = namespaceOf(name);
    link.keeper()
        .transact(
            step ->
                List.of(
                    step.delete().forPath(GRAPHS + "/" + name),
                    step.delete().forPath(Holds.path(namespace, holderOf(name)))));
    link.holds().collect(namespace);
  }
}
