package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A stored graph together with one job's mutations. Every process of the job has its own copy and
 * applies the same logs, so all copies agree. Any thread may read it, except during {@link #apply}.
 */
public final class MutableTopology {
  private final StoredGraph graph;
  private final EdgeOverlay out;
  private final EdgeOverlay in;
  private final GrowableBitmap removed = new GrowableBitmap();
  private final List<String> addedNames = new ArrayList<>();
  private final Map<String, Integer> addedIds = new HashMap<>();
  private long vertices;
  private long edges;
  private long edgeKeys;
  private double minWeight;
  private boolean changed;

  public MutableTopology(StoredGraph graph) {
    this.graph = graph;
    this.out = new EdgeOverlay(graph, Direction.OUT);
    this.in = graph.header().directed() ? new EdgeOverlay(graph, Direction.IN) : out;
    this.vertices = graph.header().vertices();
    this.edges = graph.header().edges();
    this.edgeKeys = graph.header().arcs();
    this.minWeight = graph.header().minWeight();
  }

  public StoredGraph stored() {
    return graph;
  }

  public EdgeOverlay overlay(Direction direction) {
    return direction == Direction.OUT ? out : in;
  }

  public boolean isChanged() {
    return changed;
  }

  public long vertices() {
    return vertices;
  }

  public long edges() {
    return edges;
  }

  /** Returns the lightest weight that any edge has had. */
  public double minWeight() {
    return minWeight;
  }

  /** Returns one more than the highest id that has been assigned. Ids are never reused. */
  public int idLimit() {
    return graph.vertexCount() + addedNames.size();
  }

  /** Returns one more than the highest edge key. */
  public long edgeKeys() {
    return edgeKeys;
  }

  public boolean exists(long id) {
    return id >= 0 && id < idLimit() && !removed.get((int) id);
  }

  /** Returns {@code id} if it belongs to a current or removed vertex, and otherwise throws. */
  public int checkId(long id) {
    if (id < 0 || id >= idLimit()) {
      throw new IllegalArgumentException(
          "there is no id "
              + id
              + ": ids run from 0 to "
              + (idLimit() - 1)
              + ", and are not names");
    }
    return (int) id;
  }

  /** Returns a bit mask of the vertices that exist among the 64 ids from {@code groupStart}. */
  public long presentFrom(int groupStart) {
    int given = idLimit() - groupStart;
    return ~removed.wordOf(groupStart)
        & (given >= Long.SIZE ? -1 : given <= 0 ? 0 : (1L << given) - 1);
  }

  /** Returns the id of the vertex with a name, or -1. */
  public long idOf(String name) {
    try (NameCursor names = graph.names().cursor()) {
      int id = addedIds.containsKey(name) ? addedIds.get(name) : names.find(name);
      return exists(id) ? id : -1;
    }
  }

  public String nameOf(long id) {
    try (NameCursor names = graph.names().cursor()) {
      return nameOf(checkId(id), names);
    }
  }

  public String nameOf(int id, NameCursor names) {
    return id < graph.vertexCount() ? names.nameOf(id) : addedNames.get(id - graph.vertexCount());
  }

  /**
   * Applies one superstep's logs. It removes edges, removes vertices, adds vertices and adds edges,
   * in that order, so the order of the requests does not matter.
   */
  public void apply(List<long[]> logs) {
    if (logs.isEmpty()) {
      return;
    }
    changed = true;
    MutationLog.Requests requests = MutationLog.parse(logs);
    requests.removedEdges().forEach(edge -> drop(edge.source(), edge.target()));
    requests.removedVertices().forEach(this::removeVertex);
    requests.names().stream().filter(name -> idOf(name) < 0).forEach(this::addVertex);
    requests
        .namedEdges()
        .forEach(
            edge ->
                requests
                    .edges()
                    .add(
                        new MutationLog.Edge(
                            (int) idOf(edge.source()), (int) idOf(edge.target()), edge.weight())));
    requests
        .edges()
        .sort(
            Comparator.comparingInt(MutationLog.Edge::source)
                .thenComparingInt(MutationLog.Edge::target)
                .thenComparingDouble(MutationLog.Edge::weight));
    requests.edges().stream()
        .filter(edge -> exists(edge.source()) && exists(edge.target()))
        .forEach(this::addEdge);
    if (graph.header().directed()) {
      edges += out.commit(1);
      in.commit(1);
    } else {
      edges += out.commit(2) / 2;
    }
  }

  private void drop(int source, int target) {
    out.drop(source, target);
    in.drop(target, source);
  }

  private void removeVertex(int id) {
    if (exists(id)) {
      out.entries(id).forEach(edge -> drop(id, edge.neighbor()));
      in.entries(id).forEach(edge -> drop(edge.neighbor(), id));
      removed.set(id);
      vertices--;
    }
  }

  private void addVertex(String name) {
    int id = idLimit();
    if (id == GraphHeader.MAX_VERTICES) {
      throw new BadInputException("the job has used " + id + " ids, which is the limit");
    }
    addedNames.add(name);
    addedIds.put(name, id);
    out.addVertex(id);
    in.addVertex(id);
    vertices++;
  }

  private void addEdge(MutationLog.Edge edge) {
    out.add(edge.source(), new EdgeList.Entry(edge.target(), edge.weight(), edgeKeys++));
    if (graph.header().directed() || edge.source() != edge.target()) {
      in.add(edge.target(), new EdgeList.Entry(edge.source(), edge.weight(), edgeKeys++));
    }
    minWeight = Math.min(minWeight, edge.weight());
  }
}
