package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetReader;
import java.util.Arrays;

/**
 * A few vertices' broadcasts in one direction: each sender's id and word. One thread at a time uses
 * it.
 */
public final class SenderList {
  int[] ids = new int[256];
  long[] words = new long[ids.length];

  // Where each sender's edges start and end, once they have been located.
  long[] starts = {};
  long[] ends = {};

  int size;

  /** The sender that a push has come to. Its start has moved past the edges that are done. */
  int next;

  /** Keeps the compiler from dropping the reads that only fetch cache lines. */
  int fetched;

  public void add(int vertex, long word) {
    reserve(1);
    addReserved(vertex, word);
  }

  /** Makes room for that many more senders. */
  public void reserve(int count) {
    if (ids.length - size < count) {
      ids = Arrays.copyOf(ids, size + Math.max(size, count));
      words = Arrays.copyOf(words, ids.length);
    }
  }

  /** Adds a sender for which there is room, so that a hot loop has no call to grow the list. */
  public void addReserved(int vertex, long word) {
    ids[size] = vertex;
    words[size++] = word;
  }

  public int size() {
    return size;
  }

  public int id(int index) {
    return ids[index];
  }

  public long word(int index) {
    return words[index];
  }

  public void clear() {
    size = 0;
    next = 0;
  }

  /**
   * Looks up every sender's edges, and returns how many they are. The loop is short so that its
   * cache misses overlap.
   */
  public long locate(OffsetReader offsets) {
    if (starts.length < size) {
      starts = new long[ids.length];
      ends = new long[ids.length];
    }
    long edges = 0;
    for (int i = 0; i < size; i++) {
      starts[i] = offsets.start(ids[i]);
      ends[i] = offsets.start(ids[i] + 1);
      edges += ends[i] - starts[i];
    }
    return edges;
  }

  /** Reads the first edge of each located sender, so that those cache misses overlap too. */
  public void prefetch(EdgeReader edges) {
    int sum = 0;
    for (int i = 0; i < size; i++) {
      if (starts[i] < ends[i]) {
        sum += edges.neighborAt(starts[i]) + (int) edges.weightAt(starts[i]);
      }
    }
    fetched = sum;
  }
}
