package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import org.jspecify.annotations.Nullable;

/**
 * One thread's random access to the offsets at which vertices' edges start. Where the graph lies in
 * this process a lookup is two array reads, with no branch on which block it falls in.
 */
public final class OffsetReader implements AutoCloseable {
  private final long @Nullable [][] blocks;
  private final BlockCursor<long[]> cursor;
  private final int shift;
  private final int mask;

  // The block that was last covered, and the vertex whose offset it starts with.
  private long[] covered = {};
  private int coveredFrom;

  public OffsetReader(BlockArray<long[]> offsets) {
    this.blocks = offsets.borrowedBlocks(long[][]::new);
    this.cursor = offsets.cursor();
    this.shift = offsets.blockShift();
    this.mask = (1 << shift) - 1;
  }

  /** Returns where a vertex's edges start, which is where those of the one before end. */
  public long start(int vertex) {
    return blocks != null
        ? blocks[vertex >>> shift][vertex & mask]
        : BlockCursor.longAt(cursor, vertex);
  }

  /**
   * Notes that the vertices around one are about to be asked for their degrees, which is then
   * quicker.
   */
  public void cover(int vertex) {
    if (blocks != null && vertex >>> shift < blocks.length && covered != blocks[vertex >>> shift]) {
      covered = blocks[vertex >>> shift];
      coveredFrom = vertex & ~mask;
    }
  }

  public int degree(int vertex) {
    int index = vertex - coveredFrom;
    return index >= 0 && index < covered.length - 1
        ? (int) covered[index + 1] - (int) covered[index]
        : (int) (start(vertex + 1) - start(vertex));
  }

  /**
   * Returns where a vertex's edges start, as {@link #start} does, but more quickly if it is
   * covered.
   */
  public long startNear(int vertex) {
    int index = vertex - coveredFrom;
    return index >= 0 && index < covered.length ? covered[index] : start(vertex);
  }

  /** Returns the sum of the degrees of some vertices, given as bits, among the 64 from an id on. */
  public long degrees(int groupStart, long vertices) {
    if (vertices == -1) {
      return start(groupStart + Long.SIZE) - start(groupStart);
    }
    long sum = 0;
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      sum += degree(groupStart + Long.numberOfTrailingZeros(rest));
    }
    return sum;
  }

  /** Unpins the block. The reader can be used again. */
  @Override
  public void close() {
    cursor.close();
  }
}
