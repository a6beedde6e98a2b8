package io.cruet.graph.internal.query;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of bidirectional Dijkstra. The side with the smaller frontier advances, and the search
 * ends when the two frontiers' least distances add up to at least the best path so far. If in-edges
 * have not been built the backward side never advances, which gives plain Dijkstra.
 *
 * <p>A vertex's distance and parent are stored at its <em>slot</em>, in a page of consecutive ids
 * that is found by hashing. Memory is thus proportional to what is visited, and a road network
 * keeps its locality.
 */
final class BidirectionalDijkstra implements AutoCloseable {
  private static final int PAGE_BITS = 4;
  private static final int PAGE = 1 << PAGE_BITS;

  /** The search from one end. Its arrays are indexed by slot. */
  private static final class SearchSide {
    final DistanceHeap frontier = new DistanceHeap();
    final @Nullable EdgeCursor edges;
    double[] distances = {};
    int[] parents = {};

    SearchSide(@Nullable EdgeCursor edges) {
      this.edges = edges;
    }

    void grow(int slots) {
      int known = distances.length;
      distances = Arrays.copyOf(distances, slots);
      parents = Arrays.copyOf(parents, slots);
      Arrays.fill(distances, known, slots, Double.POSITIVE_INFINITY);
    }
  }

  private final SearchSide forward;
  private final SearchSide backward;
  private final double limit;
  private final QueryDeadline deadline;
  private final Int2IntOpenHashMap pages = new Int2IntOpenHashMap(1 << 8, 0.5f);
  private final IntArrayList pageIds = new IntArrayList();
  private double best = Double.POSITIVE_INFINITY;
  private int meeting = -1;
  private long scanned;

  BidirectionalDijkstra(StoredGraph graph, boolean bothWays, double limit, QueryDeadline deadline) {
    this.forward = new SearchSide(graph.edges(Direction.OUT).cursor(true));
    this.backward = new SearchSide(bothWays ? graph.edges(Direction.IN).cursor(true) : null);
    this.limit = limit;
    this.deadline = deadline;
    pages.defaultReturnValue(-1);
  }

  /** Returns the ids along the path, or none if there is none within the limit. */
  IntList find(int source, int target) {
    label(forward, backward, slotOf(source), 0, -1);
    label(backward, forward, slotOf(target), 0, -1);
    for (double least = 0;
        least < best && least <= limit;
        least = forward.frontier.nearest() + backward.frontier.nearest()) {
      if (backward.edges != null && backward.frontier.size() < forward.frontier.size()) {
        settle(backward, forward);
      } else {
        settle(forward, backward);
      }
    }
    IntList path = new IntArrayList();
    if (meeting >= 0 && best <= limit) {
      for (int slot = meeting; slot >= 0; slot = forward.parents[slot]) {
        path.add(idOf(slot));
      }
      Collections.reverse(path);
      for (int slot = backward.parents[meeting]; slot >= 0; slot = backward.parents[slot]) {
        path.add(idOf(slot));
      }
    }
    return path;
  }

  double distance() {
    return best;
  }

  long scannedEdges() {
    return scanned;
  }

  private void settle(SearchSide side, SearchSide other) {
    double distance = side.frontier.nearest();
    int slot = side.frontier.remove();
    if (distance > side.distances[slot]) {
      return;
    }
    EdgeCursor edges = requireNonNull(side.edges);
    int degree = edges.moveTo(idOf(slot));
    scanned += degree;
    deadline.spend(1 + Math.min(degree, 1 << 20));
    while (edges.nextRun()) {
      int[] neighbors = edges.neighbors();
      for (int i = edges.from(), to = edges.to(); i < to; i++) {
        double further = distance + edges.weight(i);
        if (further < best && further <= limit) {
          label(side, other, slotOf(neighbors[i]), further, slot);
        }
      }
    }
  }

  private void label(SearchSide side, SearchSide other, int slot, double distance, int parent) {
    if (distance < side.distances[slot]) {
      side.distances[slot] = distance;
      side.parents[slot] = parent;
      side.frontier.add(distance, slot);
      if (distance + other.distances[slot] < best) {
        best = distance + other.distances[slot];
        meeting = slot;
      }
    }
  }

  private int slotOf(int id) {
    int page = pages.get(id >>> PAGE_BITS);
    return (page < 0 ? addPage(id >>> PAGE_BITS) : page) << PAGE_BITS | (id & (PAGE - 1));
  }

  private int addPage(int pageId) {
    int page = pageIds.size();
    pages.put(pageId, page);
    pageIds.add(pageId);
    if (page << PAGE_BITS == forward.distances.length) {
      int slots = (int) Math.min(GraphHeader.MAX_VERTICES, Math.max(64L, 2L * page) * PAGE);
      forward.grow(slots);
      backward.grow(slots);
    }
    return page;
  }

  private int idOf(int slot) {
    return pageIds.getInt(slot >>> PAGE_BITS) << PAGE_BITS | (slot & (PAGE - 1));
  }

  @Override
  public void close() {
    Stream.of(forward.edges, backward.edges).filter(Objects::nonNull).forEach(EdgeCursor::close);
  }
}
