package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.build.EdgeSpool.HeapBatch;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds adjacency arrays on the heap, for a graph that takes a small part of it. One counting sort
 * groups the edges by neighbour. A second, which is a transposition, groups them by vertex and so
 * leaves each vertex's neighbours in order. The result is the same as {@link EdgeSorter}'s.
 *
 * <p>Two threads share a pass with no locks and no extra counting. One takes the first half of the
 * edges and fills each row from its start. The other takes the second half backwards, and fills
 * each row from its end.
 */
final class CountingSorter<A> {
  /** Beyond this, scattered writes miss the cache so often that radix passes are faster. */
  private static final long MAX_ARCS = 20 << 20;

  /** With more threads than this, radix passes win sooner, as they use all the threads. */
  private static final int FEW_THREADS = 4;

  /** With this much heap for each edge and vertex, sorting takes well under half of it. */
  private static final int HEAP_BYTES_EACH = 128;

  /** Loops take this many vertices in a call, so that the JIT compiler's code is soon in use. */
  private static final int VERTICES_A_CALL = 1 << 10;

  private static final int VERTICES_A_WRITE = 1 << 14;

  /** Adjacency arrays on the heap. */
  private final class Rows {
    final long[] offsets;
    final int[] neighbors;
    final @Nullable A weights;

    Rows(long[] offsets) {
      this.offsets = offsets;
      this.neighbors = new int[(int) offsets[vertices]];
      this.weights = type == null ? null : type.element().newArray(neighbors.length);
    }
  }

  private final @Nullable WeightType<A> type;
  private final int vertices;
  private final ThreadPool pool;

  /** For each half of a pass, and each row: where the next edge goes. */
  private final int[][] cursors = new int[2][];

  private CountingSorter(@Nullable WeightType<A> type, int vertices, ThreadPool pool) {
    this.type = type;
    this.vertices = vertices;
    this.pool = pool;
  }

  static CountingSorter<?> of(@Nullable WeightType<?> type, int vertices, ThreadPool pool) {
    return new CountingSorter<>(type, vertices, pool);
  }

  /** Returns the most edges that should be sorted in this way. */
  static long maxArcs(int vertices, ThreadPool pool) {
    return Math.min(
        pool.size() > FEW_THREADS ? MAX_ARCS / 4 : MAX_ARCS,
        Runtime.getRuntime().maxMemory() / HEAP_BYTES_EACH - vertices);
  }

  /**
   * Stores edges as adjacency arrays, with a row for each source.
   *
   * @param batches the edges, between ids; this empties the list
   * @param targetOffsets the running totals of the degrees in the opposite direction
   */
  void sort(
      List<HeapBatch> batches,
      long[] offsets,
      long[] targetOffsets,
      RegionGroup into,
      String prefix) {
    Rows byTarget = new Rows(targetOffsets);
    pool.forEach(
        2,
        (thread, half) -> {
          int[] next = startCursors(targetOffsets, half);
          for (int i = half; i < batches.size(); i += 2) {
            scatter(batches.get(i), byTarget, next, 1 - 2 * half);
          }
        });
    batches.clear();
    store(transpose(byTarget, offsets), type != null, into, prefix);
  }

  /** Stores the transposition of the adjacency arrays whose names start with {@code opposite}. */
  void transpose(
      Namespace graph, String opposite, long[] offsets, RegionGroup into, String prefix) {
    long[] oppositeOffsets = new long[vertices + 1];
    read(graph, opposite + Adjacency.OFFSETS, ElementType.LONG, oppositeOffsets);
    Rows rows = new Rows(oppositeOffsets);
    read(graph, opposite + Adjacency.NEIGHBORS, ElementType.INT, rows.neighbors);
    if (type != null && rows.weights != null) {
      read(graph, opposite + Adjacency.WEIGHTS, type.element(), rows.weights);
    }
    store(transpose(rows, offsets), false, into, prefix);
  }

  private static <B> void read(Namespace graph, String name, ElementType<B> element, B into) {
    try (Region<B> region = graph.open(name, element)) {
      region.map().read(0, into, 0, (int) region.length());
    }
  }

  /** Points a half's cursors at the first place of each row, or for half 1 at the last. */
  private int[] startCursors(long[] offsets, int half) {
    int[] next = cursors[half] == null ? new int[vertices] : cursors[half];
    for (int vertex = 0; vertex < next.length; vertex++) {
      next[vertex] = (int) offsets[vertex + half] - half;
    }
    cursors[half] = next;
    return next;
  }

  private void scatter(HeapBatch batch, Rows into, int[] next, int step) {
    A weights = type == null ? null : batch.weightsAs(type);
    scatter(batch.targets, batch.sources, weights, false, into, next, step);
    if (batch.twoWay) {
      scatter(batch.sources, batch.targets, weights, true, into, next, step);
    }
  }

  private void scatter(
      int[] rows,
      int[] neighbors,
      @Nullable A weights,
      boolean skipLoops,
      Rows into,
      int[] next,
      int step) {
    for (int i = 0; i < rows.length; i++) {
      int row = rows[i];
      if (!skipLoops || row != neighbors[i]) {
        int at = next[row];
        next[row] = at + step;
        into.neighbors[at] = neighbors[i];
        if (type != null && weights != null && into.weights != null) {
          type.copy(weights, i, into.weights, at);
        }
      }
    }
  }

  private Rows transpose(Rows from, long[] offsets) {
    Rows to = new Rows(offsets);
    int found = Arrays.binarySearch(from.offsets, from.neighbors.length / 2);
    int middle = found >= 0 ? found : -found - 1;
    pool.forEach(
        2,
        (thread, half) -> {
          int[] next = startCursors(offsets, half);
          int step = 1 - 2 * half;
          int vertex = half == 0 ? 0 : vertices - 1;
          for (int left = half == 0 ? middle : vertices - middle; left > 0; ) {
            int count = Math.min(left, VERTICES_A_CALL);
            transpose(from, vertex, vertex + step * count, half, to, next);
            vertex += step * count;
            left -= count;
          }
        });
    return to;
  }

  /** Moves the edges of the rows from {@code first} to just short of {@code stop}. */
  private void transpose(Rows from, int first, int stop, int half, Rows to, int[] next) {
    int step = 1 - 2 * half;
    int edge = (int) from.offsets[first + half] - half;
    for (int vertex = first; vertex != stop; vertex += step) {
      for (int end = (int) from.offsets[vertex + 1 - half] - half; edge != end; edge += step) {
        int row = from.neighbors[edge];
        int at = next[row];
        next[row] = at + step;
        to.neighbors[at] = vertex;
        if (type != null && from.weights != null && to.weights != null) {
          type.copy(from.weights, edge, to.weights, at);
        }
      }
    }
  }

  private void store(Rows rows, boolean sortRepeats, RegionGroup into, String prefix) {
    int arcs = rows.neighbors.length;
    Region<int[]> neighbors = into.allocate(prefix + Adjacency.NEIGHBORS, ElementType.INT, arcs);
    Region<A> weights =
        type == null ? null : into.allocate(prefix + Adjacency.WEIGHTS, type.element(), arcs);
    Mapping<int[]> neighborMapping = neighbors.map();
    Mapping<A> weightMapping = weights == null ? null : weights.map();
    pool.forRanges(
        vertices,
        VERTICES_A_WRITE,
        (thread, first, end) -> {
          int from = (int) rows.offsets[first];
          int count = (int) rows.offsets[end] - from;
          if (sortRepeats) {
            sortRepeats(rows, first, end);
          }
          neighborMapping.write(from, rows.neighbors, from, count);
          if (weightMapping != null && rows.weights != null) {
            weightMapping.write(from, rows.weights, from, count);
          }
        });
    neighbors.seal();
    if (weights != null) {
      weights.seal();
    }
  }

  /** Orders each vertex's repeated edges by weight, so that the input's order leaves no trace. */
  private void sortRepeats(Rows rows, int first, int end) {
    int[] neighbors = rows.neighbors;
    int vertex = first;
    for (int edge = (int) rows.offsets[first] + 1; edge < (int) rows.offsets[end]; edge++) {
      if (neighbors[edge] == neighbors[edge - 1]) {
        while (rows.offsets[vertex + 1] <= edge) {
          vertex++;
        }
        if (rows.offsets[vertex] < edge) {
          edge = sortRun(rows, edge - 1, (int) rows.offsets[vertex + 1]);
        }
      }
    }
  }

  /** Sorts the weights of the run of equal neighbours at {@code start}, and returns its end. */
  private int sortRun(Rows rows, int start, int rowEnd) {
    int end = start + 1;
    while (end < rowEnd && rows.neighbors[end] == rows.neighbors[start]) {
      end++;
    }
    if (type != null && rows.weights != null) {
      double[] sorted = new double[end - start];
      for (int i = 0; i < sorted.length; i++) {
        sorted[i] = type.get(rows.weights, start + i);
      }
      Arrays.sort(sorted);
      for (int i = 0; i < sorted.length; i++) {
        type.set(rows.weights, start + i, sorted[i]);
      }
    }
    return end;
  }
}
