package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import org.jspecify.annotations.Nullable;

/** Orders vertices by degree. An order is an array with the rank of each id. */
final class DegreeOrder {
  /** Sorting moves a vertex by less than this, which costs a search no locality. */
  private static final int WINDOW = 256;

  /** In-degrees below this are sorted exactly, and higher ones by their power of two. */
  private static final int EXACT_DEGREES = 16;

  private static final int CLASSES = EXACT_DEGREES + Long.SIZE + 1;

  private final int[] slotOfRank;
  private final DegreeCounter counter;

  DegreeOrder(int[] slotOfRank, DegreeCounter counter) {
    this.slotOfRank = slotOfRank;
    this.counter = counter;
  }

  /** Degrees are skewed if vertices of over twice the mean degree hold a third of all edge ends. */
  boolean isSkewed() {
    long ends = 2 * counter.arcs();
    long threshold = 2 * ends / Math.max(1, slotOfRank.length);
    long atHubs = 0;
    for (int rank = 0; rank < slotOfRank.length; rank++) {
      long degree = degree(rank);
      atHubs += degree & ((threshold - degree) >> 63);
    }
    return atHubs > ends / 3;
  }

  /** Groups vertices by the power of two of their degree, highest first, and then by name. */
  int[] hubsFirst() {
    int[] next = new int[Long.SIZE + 2];
    for (int rank = 0; rank < slotOfRank.length; rank++) {
      next[Long.numberOfLeadingZeros(degree(rank)) + 1]++;
    }
    accumulate(next);
    int[] rankOfId = new int[slotOfRank.length];
    for (int rank = 0; rank < slotOfRank.length; rank++) {
      rankOfId[next[Long.numberOfLeadingZeros(degree(rank))]++] = rank;
    }
    return rankOfId;
  }

  /**
   * Sorts each window of an order by in-degree, highest first. If most vertices already have the
   * degree of the one before, it returns the order as it is. Null stands for the order of the
   * names.
   */
  int @Nullable [] sortWindows(int @Nullable [] order, ThreadPool pool) {
    int count = slotOfRank.length;
    byte[] classes = new byte[count];
    int changes = 0;
    for (int id = 0; id < count; id++) {
      classes[id] = inDegreeClass(order == null ? id : order[id]);
      changes += id > 0 && classes[id] != classes[id - 1] ? 1 : 0;
    }
    if (changes < count / 4) {
      return order;
    }
    int[] sorted = new int[count];
    pool.forRanges(
        (count - 1) / WINDOW + 1,
        WINDOW,
        (thread, from, to) -> {
          for (int window = from; window < to; window++) {
            sortWindow(window * WINDOW, classes, order, sorted);
          }
        });
    return sorted;
  }

  private static void sortWindow(int first, byte[] classes, int @Nullable [] order, int[] sorted) {
    int end = Math.min(classes.length, first + WINDOW);
    int[] next = new int[CLASSES + 1];
    next[0] = first;
    for (int id = first; id < end; id++) {
      next[classes[id] + 1]++;
    }
    accumulate(next);
    for (int id = first; id < end; id++) {
      sorted[next[classes[id]]++] = order == null ? id : order[id];
    }
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** Returns a number below {@link #CLASSES} that falls as the in-degree rises. */
  private byte inDegreeClass(int rank) {
    long degree = counter.inDegree(slotOfRank[rank]);
    return (byte)
        (degree < EXACT_DEGREES ? CLASSES - 1 - degree : Long.numberOfLeadingZeros(degree));
  }

  private long degree(int rank) {
    return counter.outDegree(slotOfRank[rank]) + counter.inDegree(slotOfRank[rank]);
  }
}
