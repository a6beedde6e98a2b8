package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The current edge lists, in one direction, of the vertices whose edges a job has altered. */
public final class EdgeOverlay {
  private final StoredGraph graph;
  private final Direction direction;
  private final Int2ObjectOpenHashMap<EdgeList> lists = new Int2ObjectOpenHashMap<>();
  private final GrowableBitmap altered = new GrowableBitmap();

  // The removals and additions that the next commit will apply, by vertex.
  private final Map<Integer, IntOpenHashSet> drops = new HashMap<>();
  private final Map<Integer, List<EdgeList.Entry>> additions = new HashMap<>();

  EdgeOverlay(StoredGraph graph, Direction direction) {
    this.graph = graph;
    this.direction = direction;
  }

  /**
   * Returns a bit mask of the altered vertices in the aligned group of 64 ids that contains {@code
   * id}.
   */
  public long alteredAround(int id) {
    return altered.wordOf(id);
  }

  public boolean isAltered(int id) {
    return altered.get(id);
  }

  /** Returns the edges of an altered vertex. */
  public EdgeList edgesOf(int id) {
    return lists.get(id);
  }

  void addVertex(int id) {
    put(id, EdgeList.EMPTY);
  }

  private void put(int id, EdgeList edges) {
    lists.put(id, edges);
    altered.set(id);
  }

  /** Returns a vertex's edges as they were at the last {@link #commit}. */
  List<EdgeList.Entry> entries(int id) {
    List<EdgeList.Entry> entries = new ArrayList<>();
    if (isAltered(id)) {
      EdgeList list = edgesOf(id);
      for (int i = 0; i < list.size(); i++) {
        entries.add(new EdgeList.Entry(list.neighbor(i), list.weight(i), list.key(i)));
      }
      return entries;
    }
    long start = graph.edgesIn(direction, 0, id);
    try (EdgeCursor edges = graph.edges(direction).cursor(true)) {
      for (int i = 0, degree = edges.moveTo(id); i < degree; i++) {
        entries.add(
            new EdgeList.Entry(edges.neighborAt(start + i), edges.weightAt(start + i), start + i));
      }
    }
    return entries;
  }

  void drop(int id, int neighbor) {
    drops.computeIfAbsent(id, key -> new IntOpenHashSet()).add(neighbor);
  }

  void add(int id, EdgeList.Entry edge) {
    additions.computeIfAbsent(id, key -> new ArrayList<>()).add(edge);
  }

  /**
   * Applies the pending changes, rewriting each vertex's list once. Returns the change in the
   * number of list entries, in which a self-loop counts as {@code loopEnds}.
   */
  long commit(int loopEnds) {
    long gained = 0;
    Set<Integer> touched = new HashSet<>(drops.keySet());
    touched.addAll(additions.keySet());
    for (int id : touched) {
      List<EdgeList.Entry> entries = entries(id);
      gained -= ends(id, entries, loopEnds);
      IntOpenHashSet dropped = drops.remove(id);
      entries.removeIf(edge -> dropped != null && dropped.contains(edge.neighbor()));
      entries.addAll(Objects.requireNonNullElse(additions.remove(id), List.of()));
      gained += ends(id, entries, loopEnds);
      put(id, new EdgeList(entries));
    }
    return gained;
  }

  private static long ends(int id, List<EdgeList.Entry> entries, int loopEnds) {
    return entries.stream().mapToLong(edge -> edge.neighbor() == id ? loopEnds : 1).sum();
  }
}
