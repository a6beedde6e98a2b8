package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;

/**
 * One thread's view of where the edges of a few consecutive vertices start and end. Once they are
 * covered, a lookup is one array read, whatever blocks they lie in.
 */
public final class OffsetCursor implements AutoCloseable {
  /** The most vertices that can be covered at once. */
  public static final int MAX_VERTICES = 64;

  private final BlockCursor<long[]> blocks;
  private final long[] straddling = new long[MAX_VERTICES + 1];
  private long[] offsets = straddling;
  private int shift;

  public OffsetCursor(BlockArray<long[]> offsets) {
    this.blocks = offsets.cursor();
  }

  /** Makes the vertices from {@code first} up to {@code end} ready to be asked about. */
  public void cover(int first, int end) {
    shift = blocks.seek(first) - first;
    long[] source = blocks.array();
    if (end >= blocks.end()) {
      blocks.copy(first, straddling, 0, end - first + 1);
      source = straddling;
      shift = -first;
    }
    if (offsets != source) { // Storing a reference is dear when threads do it all the time.
      offsets = source;
    }
  }

  /** The same for vertices of one group, from an index that has them. */
  public void cover(int first, int end, SparseIndex index) {
    index.expand(first, end, straddling);
    offsets = straddling;
    shift = -first;
  }

  /** Returns where a vertex's edges start, which is where those of the one before end. */
  public long start(int vertex) {
    return offsets[vertex + shift];
  }

  public int degree(int vertex) {
    return (int) (start(vertex + 1) - start(vertex));
  }

  /** Returns the sum of the degrees of some covered vertices of the group that starts at an id. */
  public long degrees(int groupStart, long vertices) {
    if (vertices == -1) {
      return start(groupStart + MAX_VERTICES) - start(groupStart);
    }
    long sum = 0;
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      sum += degree(groupStart + Long.numberOfTrailingZeros(rest));
    }
    return sum;
  }

  /** Unpins the block. The cursor can cover vertices again. */
  @Override
  public void close() {
    blocks.close();
  }
}
