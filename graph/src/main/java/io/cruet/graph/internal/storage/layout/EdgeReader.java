package io.cruet.graph.internal.storage.layout;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's random access to edges by their offsets. Unlike an {@link EdgeCursor} it has no
 * position, so a loop that jumps from vertex to vertex keeps everything in local variables:
 *
 * <pre>{@code
 * for (long at = edges.start(v), end = edges.start(v + 1); at < end; at += edges.runLength(at, end)) {
 *   int[] neighbors = edges.neighborBlock(at);
 *   int from = edges.neighborIndex(at);
 *   for (int i = 0; i < edges.runLength(at, end); i++) visit(neighbors[from + i]);
 * }
 * }</pre>
 *
 * <p>A block is good until another block of its kind is asked for, or the reader is closed.
 */
public final class EdgeReader implements AutoCloseable {
  private final OffsetReader offsets;
  private final int @Nullable [][] neighborBlocks;
  private final BlockCursor<int[]> neighbors;
  private final int neighborShift;
  private final @Nullable WeightType<Object> weightType;
  private final Object @Nullable [] weightBlocks;
  private final @Nullable BlockCursor<Object> weights;
  private final int weightShift;

  /** A run that starts at a multiple of this length lies in one block of each kind. */
  private final int maxRun;

  @SuppressWarnings("unchecked") // The type is only ever given this array's blocks.
  EdgeReader(
      BlockArray<long[]> offsets,
      BlockArray<int[]> neighbors,
      @Nullable BlockArray<?> weights,
      @Nullable WeightType<?> weightType) {
    BlockArray<Object> erased = (BlockArray<Object>) weights;
    this.offsets = new OffsetReader(offsets);
    this.neighborBlocks = neighbors.borrowedBlocks(int[][]::new);
    this.neighbors = neighbors.cursor();
    this.neighborShift = neighbors.blockShift();
    this.weightType = (WeightType<Object>) weightType;
    this.weightBlocks = erased == null ? null : erased.borrowedBlocks(Object[]::new);
    this.weights = erased == null ? null : erased.cursor();
    this.weightShift = erased == null ? neighborShift : erased.blockShift();
    this.maxRun = 1 << Math.min(neighborShift, weightShift);
  }

  /** Returns where a vertex's edges start, which is where those of the one before end. */
  public long start(int vertex) {
    return offsets.start(vertex);
  }

  /**
   * Returns how many of the edges from one offset up to another lie in the same blocks as the
   * first.
   */
  public int runLength(long offset, long end) {
    return Math.min((int) (end - offset), maxRun - ((int) offset & (maxRun - 1)));
  }

  public int[] neighborBlock(long offset) {
    return neighborBlocks != null
        ? neighborBlocks[(int) (offset >>> neighborShift)]
        : pin(neighbors, offset);
  }

  /** Returns an edge's place in its {@link #neighborBlock}. */
  public int neighborIndex(long offset) {
    return (int) offset & ((1 << neighborShift) - 1);
  }

  public int neighborAt(long offset) {
    return neighborBlock(offset)[neighborIndex(offset)];
  }

  /** Returns what decodes a {@link #weightBlock}, or null if every edge weighs 1. */
  public @Nullable WeightType<Object> weightType() {
    return weightType;
  }

  /** Returns the block that has an edge's weight. There must be a {@link #weightType}. */
  public Object weightBlock(long offset) {
    return weightBlocks != null
        ? weightBlocks[(int) (offset >>> weightShift)]
        : pin(requireNonNull(weights), offset);
  }

  /** Returns an edge's place in its {@link #weightBlock}. */
  public int weightIndex(long offset) {
    return (int) offset & ((1 << weightShift) - 1);
  }

  public double weightAt(long offset) {
    return weightType == null ? 1 : weightType.get(weightBlock(offset), weightIndex(offset));
  }

  /** Copies the weights of a run of edges to a place in an array. */
  public void copyWeights(long offset, int count, double[] into, int at) {
    if (weightType == null) {
      Arrays.fill(into, at, at + count, 1);
      return;
    }
    Object block = weightBlock(offset);
    int from = weightIndex(offset);
    for (int i = 0; i < count; i++) {
      into[at + i] = weightType.get(block, from + i);
    }
  }

  private static <A> A pin(BlockCursor<A> cursor, long offset) {
    cursor.seek(offset);
    return cursor.array();
  }

  /** Unpins the blocks. The reader can be used again. */
  @Override
  public void close() {
    offsets.close();
    neighbors.close();
    if (weights != null) {
      weights.close();
    }
  }
}
