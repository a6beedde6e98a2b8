package io.cruet.graph.internal.query;

import io.cruet.graph.Queries;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.NameCursor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first or depth-first search. Neighbours are tried in the order of their ids,
 * out-edges first.
 */
final class Traversal implements AutoCloseable {
  private final List<NeighborReader> sides;
  private final NameCursor names;
  private final int maxDepth;
  private final long limit;
  private final QueryDeadline deadline;
  private final IntOpenHashSet seen = new IntOpenHashSet();

  // These two lists are parallel, in the order of the visits.
  private final IntArrayList ids = new IntArrayList();
  private final List<Queries.Visit> visits = new ArrayList<>();

  private boolean truncated;

  Traversal(
      StoredGraph graph,
      List<Direction> directions,
      int maxDepth,
      long limit,
      QueryDeadline deadline) {
    this.sides =
        directions.stream().map(direction -> new NeighborReader(graph, direction)).toList();
    this.names = graph.names().cursor();
    this.maxDepth = maxDepth;
    this.limit = limit;
    this.deadline = deadline;
  }

  Queries.Visits breadthFirst(int start) {
    visit(start, null);
    for (int at = 0; at < ids.size() && !truncated; at++) {
      long edge = 0;
      while (edge >= 0) {
        edge = visitNext(at, edge);
      }
    }
    return new Queries.Visits(List.copyOf(visits), truncated);
  }

  Queries.Visits depthFirst(int start) {
    visit(start, null);
    IntArrayList stack = IntArrayList.of(0);
    LongArrayList resumeAt = LongArrayList.of(0);
    while (!stack.isEmpty() && !truncated) {
      long edge = visitNext(stack.topInt(), resumeAt.popLong());
      if (edge < 0) {
        stack.popInt();
      } else {
        resumeAt.push(edge);
        resumeAt.push(0);
        stack.push(ids.size() - 1);
      }
    }
    return new Queries.Visits(List.copyOf(visits), truncated);
  }

  /**
   * Visits a vertex's first unseen neighbour at or after {@code firstEdge}, and returns the index
   * of the next edge, or -1 if there is none. With two directions, in-edges are numbered after
   * out-edges.
   */
  private long visitNext(int visit, long firstEdge) {
    int id = ids.getInt(visit);
    long before = 0;
    for (int i = 0; i < sides.size() && visits.get(visit).depth() < maxDepth; i++) {
      NeighborReader side = sides.get(i);
      long start = side.start(id);
      int degree = side.degree(id);
      for (long edge = Math.max(0, firstEdge - before); edge < degree; edge++) {
        deadline.spend(1);
        int neighbor = side.neighborAt(start + edge);
        if (!seen.contains(neighbor)) {
          return visit(neighbor, visits.get(visit)) ? before + edge + 1 : -1;
        }
      }
      before += degree;
    }
    return -1;
  }

  private boolean visit(int id, Queries.@Nullable Visit parent) {
    truncated = ids.size() == limit;
    if (!truncated) {
      seen.add(id);
      ids.add(id);
      visits.add(
          new Queries.Visit(
              names.nameOf(id),
              parent == null ? 0 : parent.depth() + 1,
              parent == null ? null : parent.vertex()));
    }
    return !truncated;
  }

  @Override
  public void close() {
    sides.forEach(NeighborReader::close);
    names.close();
  }
}
