package io.cruet.client.support;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Pregel as the manual describes it, on one thread and with plain collections. */
public final class ReferencePregel {
  public static final int REMOVE_EDGES = 0;
  public static final int REMOVE_VERTEX = 1;
  public static final int ADD_VERTEX = 2;
  public static final int ADD_EDGE = 3;
  static final int ADD_NAMED_EDGE = 4;

  private static final class Node {
    final List<RandomModelProgram.Link> out = new ArrayList<>();
    final List<RandomModelProgram.Link> in = new ArrayList<>();
    final Set<Long> alarms = new HashSet<>();
    List<Long> mail = new ArrayList<>();
    List<Long> coming = new ArrayList<>();
    boolean awake = true;
    long value;
    long shared;
    long visible;
  }

  private record Change(int kind, String source, String target, double weight) {}

  private final RandomModelProgram model;
  private final boolean directed;
  private final Map<String, Node> nodes = new TreeMap<>();
  private final List<Change> changes = new ArrayList<>();

  /** A removed vertex's requests still move the levels on. */
  private final TreeSet<Long> levels = new TreeSet<>();

  private final Set<String> addedWords = new TreeSet<>();
  private final Set<String> words = new TreeSet<>();
  private int superstep;
  private int phase;
  private long level;
  private long edges;
  private long adding;
  private long sum;
  private long global;
  private boolean sent;

  public ReferencePregel(RandomModelProgram model, RandomGraph graph) {
    this.model = model;
    this.directed = graph.directed();
    graph
        .edges()
        .forEach(
            edge ->
                changes.add(
                    new Change(ADD_NAMED_EDGE, edge.source(), edge.target(), edge.weight())));
    graph.lone().forEach(this::node);
    applyChanges();
    nodes.values().forEach(node -> node.visible = node.shared);
  }

  /** Runs the job, and returns the values by name. */
  public Map<String, Object> run() {
    for (boolean ended = false; !ended; superstep++) {
      edges =
          nodes.entrySet().stream()
              .mapToLong(
                  node ->
                      node.getValue().out.stream()
                          .filter(link -> directed || link.far().compareTo(node.getKey()) >= 0)
                          .count())
              .sum();
      sent = false;
      nodes.forEach(
          (name, node) -> {
            if (node.awake || !node.mail.isEmpty()) {
              node.value = model.compute(new At(name, node), node.value, node.mail);
            }
          });
      ended = barrier();
      applyChanges();
    }
    return nodes.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, node -> node.getValue().value));
  }

  private boolean barrier() {
    sum = adding;
    adding = 0;
    words.addAll(addedWords);
    global = sum + words.size();
    boolean idle = !sent && changes.isEmpty();
    boolean quiet = idle && levels.isEmpty();
    int verdict = model.verdict(superstep, sum, quiet);
    if (verdict == 1) {
      phase++;
      level = 0;
      levels.clear();
    } else if (idle && !quiet) {
      level = levels.pollFirst();
    }
    for (Node node : nodes.values()) {
      node.mail = node.coming;
      node.coming = new ArrayList<>();
      node.visible = node.shared;
      node.awake = verdict == 1 || (idle && node.alarms.remove(level));
      node.alarms.removeIf(alarm -> verdict == 1);
    }
    return verdict == 2 || (verdict == 0 && quiet);
  }

  private void applyChanges() {
    Set<String> removed = new HashSet<>();
    changes.sort(Comparator.comparingInt(Change::kind));
    for (Change change : changes) {
      String source = change.source();
      String target = change.target();
      if (change.kind() == REMOVE_EDGES) {
        unlink(source, target);
      } else if (change.kind() == REMOVE_VERTEX && removed.add(target)) {
        List.copyOf(nodes.get(target).out).forEach(link -> unlink(target, link.far()));
        List.copyOf(nodes.get(target).in).forEach(link -> unlink(link.far(), target));
        nodes.remove(target);
      } else if (change.kind() == ADD_VERTEX) {
        node(target);
      } else if (change.kind() == ADD_NAMED_EDGE
          || (change.kind() == ADD_EDGE
              && !removed.contains(source)
              && !removed.contains(target))) {
        link(source, target, change.weight());
        if (!directed && !source.equals(target)) {
          link(target, source, change.weight());
        }
      }
    }
    changes.clear();
  }

  private Node node(String name) {
    return nodes.computeIfAbsent(
        name,
        key -> {
          Node node = new Node();
          node.value = model.first(name);
          node.shared = node.value;
          return node;
        });
  }

  private void link(String source, String target, double weight) {
    node(source).out.add(new RandomModelProgram.Link(target, weight, 0));
    node(target).in.add(new RandomModelProgram.Link(source, weight, 0));
  }

  private void unlink(String source, String target) {
    for (List<String> ends :
        directed
            ? List.of(List.of(source, target))
            : List.of(List.of(source, target), List.of(target, source))) {
      nodes.get(ends.get(0)).out.removeIf(link -> link.far().equals(ends.get(1)));
      nodes.get(ends.get(1)).in.removeIf(link -> link.far().equals(ends.get(0)));
    }
  }

  /** Returns each vertex's out-edges as text. */
  public Map<String, Object> edges() {
    return nodes.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                node ->
                    node.getValue().out.stream()
                        .map(link -> link.far() + ":" + link.weight())
                        .sorted()
                        .toList()
                        .toString()));
  }

  private final class At implements RandomModelProgram.Stage {
    private final String name;
    private final Node node;

    At(String name, Node node) {
      this.name = name;
      this.node = node;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<Long> surroundings() {
      return List.of(
          (long) superstep,
          (long) phase,
          level,
          (long) nodes.size(),
          edges,
          sum,
          (long) words.hashCode(),
          global);
    }

    @Override
    public int superstep() {
      return superstep;
    }

    @Override
    public boolean exists(String other) {
      return nodes.containsKey(other);
    }

    @Override
    public List<RandomModelProgram.Link> out() {
      return node.out;
    }

    @Override
    public List<RandomModelProgram.Link> in() {
      return node.in;
    }

    @Override
    public List<RandomModelProgram.Link> outOf(String other) {
      return nodes.get(other).out.stream()
          .map(link -> new RandomModelProgram.Link(link.far(), link.weight(), 0))
          .toList();
    }

    @Override
    public long sharedAt(String other) {
      return nodes.get(other).visible;
    }

    @Override
    public void share(long value) {
      node.shared = value;
    }

    @Override
    public void noteEdges(long value) {
      node.out.replaceAll(
          link ->
              new RandomModelProgram.Link(
                  link.far(), link.weight(), link.note() + value + link.weight()));
    }

    @Override
    public void aggregate(long value, String word) {
      adding += value;
      addedWords.add(word);
    }

    @Override
    public void broadcast(boolean backwards, long message) {
      (backwards ? node.in : node.out)
          .forEach(link -> send(link.far(), message + (long) link.weight()));
    }

    @Override
    public void send(String to, long message) {
      sent = true;
      nodes.get(to).coming.add(message);
    }

    @Override
    public void change(int kind, String source, String target, double weight) {
      changes.add(new Change(kind, source, target, weight));
    }

    @Override
    public void wakeAt(long wanted) {
      levels.add(wanted);
      node.alarms.add(wanted);
    }

    @Override
    public void halt() {
      node.awake = false;
    }
  }
}
