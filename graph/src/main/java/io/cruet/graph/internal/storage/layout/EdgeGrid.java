package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The edges in one direction as a grid. A <em>column</em> has those of at most 65,536 consecutive
 * vertices, at the place where adjacency arrays would have them, but in <em>cells</em> by blocks of
 * neighbours. A thread that takes a column therefore needs no lock, writes within its cache, and
 * reads the neighbours' data from front to back.
 */
public final class EdgeGrid implements AutoCloseable {
  /** For each edge: its own vertex, counted from its column's first, as 16 unsigned bits. */
  public static final String OWNERS = ".owners";

  /** Each column's first vertex, and then the number of vertices. */
  public static final String COLUMNS = ".columns";

  private final Adjacency edges;
  private final BlockArray<short[]> owners;
  private final int[] firstVertex;

  public EdgeGrid(
      Namespace graph,
      Direction direction,
      BlockArray<long[]> offsets,
      @Nullable WeightType<?> weightType,
      ClockCache cache) {
    String prefix = prefixOf(direction);
    this.edges = new Adjacency(graph, prefix, offsets, weightType, cache);
    this.owners = new BlockArray<>(graph.open(prefix + OWNERS, ElementType.SHORT), cache);
    try (Region<int[]> columns = graph.open(prefix + COLUMNS, ElementType.INT)) {
      this.firstVertex = new int[(int) columns.length()];
      columns.map().read(0, firstVertex, 0, firstVertex.length);
    }
  }

  public static String prefixOf(Direction direction) {
    return "grid." + direction.prefix();
  }

  public int columnOf(int vertex) {
    int found = Arrays.binarySearch(firstVertex, vertex);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns a column's first vertex, which is the one after the last of the column before. */
  public int firstVertex(int column) {
    return firstVertex[column];
  }

  /** Returns a cursor that is good for runs by offset, and not for walks by vertex. */
  public EdgeCursor edges(boolean withWeights) {
    return edges.cursor(withWeights);
  }

  public BlockCursor<short[]> owners() {
    return owners.cursor();
  }

  @Override
  public void close() {
    edges.close();
    owners.close();
  }
}
