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

  /**
   * One thread moves this many edges before the second joins it. Until the JIT compiler has
   * finished with a loop, two threads would only fight over its counters and take the compiler's
   * core.
   */
  private static final int SOLO_EDGES = 1 << 19;

  /** A transposition takes so few rows in a call that its loop is compiled only once. */
  private static final int VERTICES_A_CALL = 32;

  private static final int VERTICES_A_WRITE = 1 << 14;

  /** Adjacency arrays on the heap. */
  private final class Rows {
    final long[] offsets;
    final int[] neighbors;
    final @Nullable A weights;

    /** Whether a transposition into these rows has seen an edge twice. */
    boolean hasRepeats;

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
  private final int[][] cursors;

  private CountingSorter(@Nullable WeightType<A> type, int vertices, ThreadPool pool) {
    this.type = type;
    this.vertices = vertices;
    this.pool = pool;
    this.cursors = new int[2][vertices + 1];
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
    startCursors(targetOffsets);
    int solo = Math.min(batches.size(), SOLO_EDGES / EdgeBatch.CAPACITY);
    for (int i = 0; i < solo; i++) {
      scatter(batches.get(i), byTarget, i % 2);
    }
    pool.forEach(
        2,
        (thread, half) -> {
          for (int i = solo + half; i < batches.size(); i += 2) {
            scatter(batches.get(i), byTarget, half);
          }
        });
    batches.clear();
    Rows rows = transpose(byTarget, offsets);
    store(rows, rows.hasRepeats && type != null, into, prefix);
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

  /** Points the first half's cursors at the start of each row, and the second's at its end. */
  private void startCursors(long[] offsets) {
    for (int vertex = 0; vertex <= vertices; vertex++) {
      cursors[0][vertex] = (int) offsets[vertex];
    }
    System.arraycopy(cursors[0], 1, cursors[1], 0, vertices);
  }

  private void scatter(HeapBatch batch, Rows into, int half) {
    A weights = type == null ? null : batch.weightsAs(type);
    scatter(batch.targets, batch.sources, weights, false, into, half);
    if (batch.twoWay) {
      scatter(batch.sources, batch.targets, weights, true, into, half);
    }
  }

  private void scatter(
      int[] rows, int[] neighbors, @Nullable A weights, boolean skipLoops, Rows into, int half) {
    int[] next = cursors[half];
    for (int i = 0; i < rows.length; i++) {
      if (!skipLoops || rows[i] != neighbors[i]) {
        int at = claim(next, rows[i], half);
        into.neighbors[at] = neighbors[i];
        if (type != null && weights != null && into.weights != null) {
          type.copy(weights, i, into.weights, at);
        }
      }
    }
  }

  /** Returns a row's next free place: from its start for half 0, and from its end for half 1. */
  private static int claim(int[] next, int row, int half) {
    int at = next[row] - half;
    next[row] = at + 1 - half;
    return at;
  }

  private Rows transpose(Rows from, long[] offsets) {
    Rows to = new Rows(offsets);
    startCursors(offsets);
    int middle = rowAt(from, (from.neighbors.length + SOLO_EDGES) / 2);
    int solo = Math.min(middle, rowAt(from, SOLO_EDGES));
    transposeInSteps(from, 0, solo, 0, to);
    pool.forEach(
        2,
        (thread, half) -> {
          if (half == 0) {
            transposeInSteps(from, solo, middle - solo, 0, to);
          } else {
            transposeInSteps(from, vertices - 1, vertices - middle, 1, to);
          }
        });
    return to;
  }

  /** Returns a row that starts close to an offset. */
  private int rowAt(Rows rows, long offset) {
    int found = Arrays.binarySearch(rows.offsets, offset);
    return Math.min(vertices, found >= 0 ? found : -found - 1);
  }

  /** Moves the edges of some rows, going up from the first for half 0 and down for half 1. */
  private void transposeInSteps(Rows from, int first, int count, int half, Rows to) {
    int step = 1 - 2 * half;
    for (int done = 0; done < count; done += VERTICES_A_CALL) {
      int stop = first + step * Math.min(count, done + VERTICES_A_CALL);
      transpose(from, first + step * done, stop, half, to);
    }
  }

  private void transpose(Rows from, int first, int stop, int half, Rows to) {
    int[] next = cursors[half];
    int step = 1 - 2 * half;
    int edge = (int) from.offsets[first + half] - half;
    for (int vertex = first; vertex != stop; vertex += step) {
      for (int end = (int) from.offsets[vertex + 1 - half] - half; edge != end; edge += step) {
        int row = from.neighbors[edge];
        int at = claim(next, row, half);
        int before = at - step;
        if (before >= 0
            && before < to.neighbors.length
            && to.neighbors[before] == vertex
            && to.offsets[row + half] - half != at) {
          to.hasRepeats = true;
        }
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
