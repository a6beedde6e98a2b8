package io.cruet.graph.internal.query;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyType;
import io.cruet.graph.Queries;
import io.cruet.graph.Search;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.graph.internal.storage.property.StoredColumn;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The queries on one stored graph. It is safe for any number of threads. */
public final class StoredQueries implements Queries, AutoCloseable {
  private static final int SCAN_WORDS = 1 << 15;

  private record Candidate(long key, int rank, long word) {}

  private final StoredGraph graph;
  private final PropertyTable properties;
  private final InEdgeBuilder inEdges;
  private volatile @Nullable String negativeEdge;

  public StoredQueries(StoredGraph graph, PropertyTable properties) {
    this.graph = graph;
    this.properties = properties;
    this.inEdges = new InEdgeBuilder(graph);
  }

  private int idOf(String name) {
    try (NameCursor names = graph.names().cursor()) {
      int id = names.find(name);
      if (id < 0) {
        throw new BadInputException("the graph has no vertex " + Quoting.of(name));
      }
      return id;
    }
  }

  @Override
  public Optional<Route> path(String from, String to, Search search) {
    QueryDeadline deadline = new QueryDeadline(search.timeout());
    int source = idOf(from);
    int target = idOf(to);
    if (graph.header().minWeight() < 0) {
      throw new BadInputException(
          "Dijkstra's method cannot take a negative weight, and "
              + negativeEdge(deadline)
              + "; 'cruet run sssp' can");
    }
    boolean bothWays = graph.layouts().isBuilt(Direction.IN);
    BidirectionalDijkstra dijkstra =
        new BidirectionalDijkstra(graph, bothWays, search.maxDistance(), deadline);
    try (dijkstra;
        NameCursor names = graph.names().cursor()) {
      IntList ids = dijkstra.find(source, target);
      return ids.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Route(dijkstra.distance(), ids.intStream().mapToObj(names::nameOf).toList()));
    } finally {
      inEdges.missedFor(bothWays ? 0 : dijkstra.scannedEdges());
    }
  }

  private String negativeEdge(QueryDeadline deadline) {
    try (NeighborReader out = new NeighborReader(graph, Direction.OUT);
        NameCursor names = graph.names().cursor()) {
      for (int id = 0; negativeEdge == null; id++) {
        for (long edge = out.start(id), end = out.start(id + 1); edge < end; edge++) {
          deadline.spend(1);
          if (out.weightAt(edge) < 0) {
            negativeEdge =
                "the edge from "
                    + Quoting.of(names.nameOf(id))
                    + " to "
                    + Quoting.of(names.nameOf(out.neighborAt(edge)))
                    + " weighs "
                    + CellFormatter.show(out.weightAt(edge));
            break;
          }
        }
      }
      return requireNonNull(negativeEdge);
    }
  }

  @Override
  public Visits breadthFirst(String from, Search search) {
    return traverse(from, search, search.limit(), Traversal::breadthFirst);
  }

  @Override
  public Visits depthFirst(String from, Search search) {
    return traverse(from, search, search.limit(), Traversal::depthFirst);
  }

  @Override
  public Visits neighbors(String of, int hops, Search search) {
    Visits all =
        traverse(of, search.withMaxDepth(hops), search.limit() + 1L, Traversal::breadthFirst);
    return new Visits(all.vertices().subList(1, all.vertices().size()), all.truncated());
  }

  private Visits traverse(
      String from, Search search, long limit, BiFunction<Traversal, Integer, Visits> order) {
    QueryDeadline deadline = new QueryDeadline(search.timeout());
    int start = idOf(from);
    List<Direction> directions = List.of(Direction.OUT);
    if (search.direction() != Search.Direction.OUT && graph.header().directed()) {
      inEdges.await(deadline);
      directions =
          search.direction() == Search.Direction.IN
              ? List.of(Direction.IN)
              : List.of(Direction.OUT, Direction.IN);
    }
    try (Traversal traversal =
        new Traversal(graph, directions, search.maxDepth(), limit, deadline)) {
      return order.apply(traversal, start);
    }
  }

  @Override
  public Profile vertex(String name) {
    int id = idOf(name);
    Map<String, Object> values = new LinkedHashMap<>();
    try (PropertySnapshot now = properties.current();
        NameCursor names = graph.names().cursor()) {
      for (StoredColumn column : now.columns()) {
        Object value = column.info().onEdges() ? null : column.valueOf(column.wordAt(id), names);
        if (value != null) {
          values.put(column.info().name(), value);
        }
      }
    }
    return new Profile(
        name,
        (int) graph.edgesIn(Direction.OUT, id, id + 1),
        (int) graph.edgesIn(Direction.IN, id, id + 1),
        Collections.unmodifiableMap(values));
  }

  @Override
  public List<Ranked> top(String property, int count, Search search) {
    if (count < 1) {
      throw new BadInputException("the count must be at least 1, not " + count);
    }
    QueryDeadline deadline = new QueryDeadline(search.timeout());
    Comparator<Candidate> worstFirst =
        Comparator.comparingLong(Candidate::key)
            .thenComparing(Candidate::rank, Comparator.reverseOrder());
    Queue<Candidate> best = new PriorityQueue<>(worstFirst);
    try (PropertySnapshot now = properties.current();
        NameCursor names = graph.names().cursor()) {
      StoredColumn column = now.column(property).checkOn(false).checkNumeric();
      PropertyType type = column.info().type();
      if (type == PropertyType.VERTEX) {
        throw column.mismatch("numbers");
      }
      long[] words = new long[Math.min(SCAN_WORDS, graph.vertexCount())];
      long threshold = Long.MIN_VALUE;
      for (int first = 0; first < graph.vertexCount(); first += words.length) {
        int length = Math.min(words.length, graph.vertexCount() - first);
        deadline.spend(length);
        column.wordMapping().read(first, words, 0, length);
        for (int i = 0; i < length; i++) {
          // Flipping all but the sign bit of a negative double makes the words sort as the doubles
          // do.
          long key = type == PropertyType.DOUBLE ? words[i] ^ (words[i] >> 63 >>> 1) : words[i];
          if (key >= threshold && Double.isFinite(PropertyEncoding.asDouble(type, words[i]))) {
            best.add(new Candidate(key, names.rankOf(first + i), words[i]));
            if (best.size() > count) {
              best.remove();
              threshold = best.element().key();
            }
          }
        }
      }
      return best.stream()
          .sorted(worstFirst.reversed())
          .map(
              one ->
                  new Ranked(
                      names.nameAt(one.rank()),
                      (Number) requireNonNull(column.valueOf(one.word(), names))))
          .toList();
    }
  }

  @Override
  public void close() {
    inEdges.close();
  }
}
