package io.cruet.graph.internal.storage;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.build.EdgeArray;
import io.cruet.graph.internal.storage.build.LayoutBuilder;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeGrid;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The layouts of a graph's edges: adjacency arrays and grids in each direction, and the unsorted
 * edge array. One client builds a layout when it is first needed, and it is then stored with the
 * graph for all clients. This class is thread-safe.
 */
public final class EdgeLayouts implements AutoCloseable {
  /** The prefix of the owner name of every region that is built here. */
  static final String OWNER = "derived.";

  /**
   * The suffix of an empty marker region. It is created last, because a builder may die half way.
   */
  private static final String BUILT = ".built";

  private static final String GUIDANCE = "guidance";

  private final StoredGraph graph;
  private final int threads;
  private final Map<Direction, Adjacency> adjacencies = new ConcurrentHashMap<>();
  private final Map<Direction, EdgeGrid> grids = new ConcurrentHashMap<>();
  private @Nullable BlockArray<int[]> guidance;
  private volatile @Nullable EdgeArray edgeArray;

  /**
   * The direction from which the other is transposed, or null until the edge array has been sorted.
   */
  private volatile @Nullable Direction primary = Direction.OUT;

  private volatile long buildNanos;

  EdgeLayouts(StoredGraph graph, int threads) {
    this.graph = graph;
    this.threads = threads;
  }

  /** Takes ownership of the edge array of a graph that was loaded without sorting its edges. */
  public synchronized void startFrom(EdgeArray edges) {
    edgeArray = edges;
    primary = null;
  }

  private Direction stored(Direction direction) {
    return graph.header().directed() ? direction : Direction.OUT;
  }

  Adjacency edges(Direction direction) {
    Adjacency open = adjacencies.get(stored(direction));
    return open == null ? openEdges(stored(direction)) : open;
  }

  private synchronized Adjacency openEdges(Direction direction) {
    if (!adjacencies.containsKey(direction)) {
      if (primary == null) {
        try (EdgeArray unsorted = edgeArray) {
          edgeArray = null;
          EdgeArray edges =
              Optional.ofNullable(unsorted)
                  .orElseThrow(
                      () ->
                          new IllegalStateException(
                              "the graph was lost when sorting its edges failed; load it again"));
          derive(direction.prefix(), make -> make.sort(edges, direction, graph.offsets(direction)));
        }
        primary = direction;
      } else if (direction != primary) {
        Adjacency opposite = edges(direction.reverse());
        derive(
            direction.prefix(),
            make -> make.transpose(opposite, direction, graph.offsets(direction)));
      }
      adjacencies.put(
          direction,
          new Adjacency(
              graph.namespace(),
              direction.prefix(),
              graph.offsets(direction),
              graph.header().weightType(),
              graph.cache()));
    }
    return requireNonNull(adjacencies.get(direction));
  }

  /**
   * Returns whether a direction's adjacency arrays are known to exist. It does not ask the store.
   */
  public boolean isAtHand(Direction direction) {
    return stored(direction) == primary || adjacencies.containsKey(stored(direction));
  }

  /** Returns whether a direction's adjacency arrays exist, and asks the store if need be. */
  public boolean isBuilt(Direction direction) {
    return isAtHand(direction) || isBuilt(stored(direction).prefix());
  }

  private boolean isBuilt(String name) {
    return graph.namespace().regions().contains(name + BUILT);
  }

  public boolean hasEdgeArray() {
    return edgeArray != null;
  }

  /**
   * Visits the edge array, or returns false if it has been sorted. No visit may ask for another
   * layout.
   */
  public synchronized boolean sweep(
      ThreadPool pool, Direction direction, boolean withWeights, EdgeArray.Visitor visitor) {
    EdgeArray edges = edgeArray;
    if (edges != null) {
      edges.sweep(pool, direction, withWeights, visitor);
    }
    return edges != null;
  }

  public synchronized EdgeGrid grid(Direction wanted) {
    Direction direction = stored(wanted);
    if (!grids.containsKey(direction)) {
      EdgeArray edges = edgeArray;
      Adjacency opposite = edges == null ? edges(direction.reverse()) : null;
      derive(
          EdgeGrid.prefixOf(direction),
          make -> {
            if (edges != null) {
              make.grid(edges, direction, graph.offsets(direction));
            } else {
              make.grid(requireNonNull(opposite), direction, graph.offsets(direction));
            }
          });
      grids.put(
          direction,
          new EdgeGrid(
              graph.namespace(),
              direction,
              graph.offsets(direction),
              graph.header().weightType(),
              graph.cache()));
    }
    return requireNonNull(grids.get(direction));
  }

  /**
   * Returns the guidance for the start-late technique, which is a round number for each vertex; see
   * {@link LayoutBuilder#guidance}.
   */
  public synchronized BlockArray<int[]> guidance() {
    if (guidance == null) {
      Adjacency out = edges(Direction.OUT);
      derive(GUIDANCE, make -> make.guidance(out, GUIDANCE));
      guidance = new BlockArray<>(graph.namespace().open(GUIDANCE, ElementType.INT), graph.cache());
    }
    return guidance;
  }

  /** Builds and stores a layout, unless it exists. If the build fails, nothing is stored. */
  private void derive(String name, Consumer<LayoutBuilder> build) {
    Namespace namespace = graph.namespace();
    long start = System.nanoTime();
    if (!isBuilt(name)) {
      namespace.exclusively(
          OWNER,
          () -> {
            if (!isBuilt(name)) {
              namespace.release(OWNER + name);
              // The caller may be inside a task of another pool, so the build has its own threads.
              try (ThreadPool pool = new ThreadPool(threads);
                  RegionGroup regions = new RegionGroup(namespace, OWNER + name)) {
                build.accept(
                    new LayoutBuilder(namespace, graph.header().weightType(), regions, pool));
                regions.allocate(name + BUILT, ElementType.BYTE, 0);
                regions.keep();
              }
            }
          });
    }
    buildNanos = buildNanos + System.nanoTime() - start;
  }

  /** Returns the time that this object has spent building, or waiting for another client to. */
  public long buildNanos() {
    return buildNanos;
  }

  @Override
  public synchronized void close() {
    adjacencies.values().forEach(Adjacency::close);
    grids.values().forEach(EdgeGrid::close);
    Optional.ofNullable(guidance).ifPresent(BlockArray::close);
    Optional.ofNullable(edgeArray).ifPresent(EdgeArray::close);
  }
}
