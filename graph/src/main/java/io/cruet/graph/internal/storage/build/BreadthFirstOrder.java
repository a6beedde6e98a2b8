package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;

/**
 * Orders vertices in clusters, each grown by a breadth-first search that stops when it is full. The
 * next cluster starts at the edge of an earlier one, so clusters with close ids are close in the
 * graph too. Directions of edges are ignored. Vertices are known by their ranks throughout.
 *
 * <p>The search follows a sample of each vertex's neighbours, so its memory grows with the vertices
 * and not with the edges. The sample is the neighbours whose edges have the smallest hashes. It is
 * the same in whatever order the edges come, and both ends of an edge tend to agree on it.
 */
final class BreadthFirstOrder {
  /** The values of a cluster's vertices fit in a core's first cache. */
  static final int CLUSTER_SIZE = 4096;

  private static final int MAX_SAMPLE = 16;

  /** Each thread reads all the edges, so more threads than this would gain little. */
  private static final int MAX_THREADS = 4;

  // An edge's hash is the sum of its ends times an odd number, so either end can recover the other.
  private static final int MULTIPLIER = 0x9E3779B9;
  private static final int INVERSE = 0x144CBC89;

  /** Fills the unused end of a sample. An edge with this very hash is left out. */
  private static final int NONE = Integer.MAX_VALUE;

  private static final byte UNSEEN = 0;
  private static final byte ON_BORDER = 1;
  private static final byte PLACED = 2;

  /** Where each vertex's sample starts in {@link #hashes}, and where the last one ends. */
  private final int[] starts;

  /** The samples, each in ascending order. */
  private final int[] hashes;

  private final byte[] states;
  private final int[] order;
  private int placed;

  /** Vertices next to a full cluster, at which later clusters may start. */
  private final IntArrayFIFOQueue border = new IntArrayFIFOQueue();

  private BreadthFirstOrder(int[] slotOfRank, DegreeCounter counter) {
    int count = slotOfRank.length;
    int most = Math.min(MAX_SAMPLE, DegreeOffsets.MAX_DEGREE / count);
    this.starts = new int[count + 1];
    for (int vertex = 0; vertex < count; vertex++) {
      long degree = counter.outDegree(slotOfRank[vertex]) + counter.inDegree(slotOfRank[vertex]);
      starts[vertex + 1] = starts[vertex] + (int) Math.min(most, degree);
    }
    this.hashes = new int[starts[count]];
    Arrays.fill(hashes, NONE);
    this.states = new byte[count];
    this.order = new int[count];
  }

  /** Returns the rank of each id. */
  static int[] of(
      int[] slotOfRank, DegreeCounter counter, EdgeSpool spool, KeyMap ranks, ThreadPool pool) {
    BreadthFirstOrder search = new BreadthFirstOrder(slotOfRank, counter);
    long count = slotOfRank.length;
    int parts = Math.min(MAX_THREADS, pool.size());
    pool.forEach(
        parts,
        (thread, part) ->
            search.sample(
                spool, ranks, (int) (count * part / parts), (int) (count * (part + 1) / parts)));
    return search.run();
  }

  /** Fills the samples of the vertices from {@code first} up to {@code end}. */
  private void sample(EdgeSpool spool, KeyMap ranks, int first, int end) {
    EdgeBatch batch = new EdgeBatch();
    for (int index = 0; index < spool.batchCount(); index++) {
      spool.read(index, batch, false);
      ranks.translate(batch);
      sample(batch.sources, batch.targets, batch.size, first, end);
      sample(batch.targets, batch.sources, batch.size, first, end);
    }
  }

  private void sample(int[] vertices, int[] neighbors, int count, int first, int end) {
    for (int i = 0; i < count; i++) {
      int vertex = vertices[i];
      if (vertex >= first && vertex < end && vertex != neighbors[i]) {
        insert((vertex + neighbors[i]) * MULTIPLIER, starts[vertex], starts[vertex + 1]);
      }
    }
  }

  /** Puts a hash in a sample unless it is there already, and drops the largest. */
  private void insert(int hash, int from, int to) {
    if (hash < hashes[to - 1]) {
      int at = from;
      while (hashes[at] < hash) {
        at++;
      }
      for (int moved = hash; at < to && hashes[at] != moved; at++) {
        int larger = hashes[at];
        hashes[at] = moved;
        moved = larger;
      }
    }
  }

  private int[] run() {
    for (int unvisited = 0; placed < order.length; ) {
      int seed = border.isEmpty() ? unvisited++ : border.dequeueInt();
      if (states[seed] != PLACED) {
        int head = placed;
        int limit = placed + CLUSTER_SIZE;
        place(seed);
        while (head < placed) {
          visit(order[head++], limit);
        }
      }
    }
    return order;
  }

  /** Places a vertex's neighbours, or once the ids reach the limit puts them on the border. */
  private void visit(int vertex, int limit) {
    for (int at = starts[vertex]; at < starts[vertex + 1] && hashes[at] != NONE; at++) {
      int neighbor = hashes[at] * INVERSE - vertex;
      if (states[neighbor] != PLACED && placed < limit) {
        place(neighbor);
      } else if (states[neighbor] == UNSEEN) {
        states[neighbor] = ON_BORDER;
        border.enqueue(neighbor);
      }
    }
  }

  private void place(int vertex) {
    states[vertex] = PLACED;
    order[placed++] = vertex;
  }
}
