package io.cruet.graph.internal.storage.layout;

import static io.cruet.graph.internal.storage.cache.BlockCursor.intAt;
import static io.cruet.graph.internal.storage.cache.BlockCursor.longAt;

import io.cruet.graph.internal.storage.cache.BlockCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's walk over a vertex's edges, in runs that lie within one block:
 *
 * <pre>{@code
 * edges.moveTo(vertex);
 * while (edges.nextRun()) {
 *   int[] neighbors = edges.neighbors();
 *   for (int i = edges.from(); i < edges.to(); i++) visit(neighbors[i], edges.weight(i));
 * }
 * }</pre>
 */
public final class EdgeCursor implements AutoCloseable {
  private final BlockCursor<long[]> offsets;
  private final BlockCursor<int[]> neighbors;
  private final @Nullable WeightCursor<?> weights;
  private long next;
  private long limit;
  private int from;
  private int to;

  /** Turns a place in the neighbours' block into one in the weights', which is cut differently. */
  private int weightShift;

  EdgeCursor(
      BlockCursor<long[]> offsets,
      BlockCursor<int[]> neighbors,
      @Nullable WeightCursor<?> weights) {
    this.offsets = offsets;
    this.neighbors = neighbors;
    this.weights = weights;
  }

  /** Moves to just before a vertex's first run, and returns its degree. */
  public int moveTo(int vertex) {
    next = longAt(offsets, vertex);
    limit = longAt(offsets, vertex + 1L);
    return (int) (limit - next);
  }

  /**
   * Moves to a run that starts at an offset in the whole adjacency array, and may span vertices.
   */
  public void moveToRun(long offset, int maxLength) {
    next = offset;
    limit = offset + maxLength;
    nextRun();
  }

  /** Moves to the vertex's next run, which is never empty, or returns false if there is none. */
  public boolean nextRun() {
    if (next == limit) {
      return false;
    }
    from = neighbors.seek(next);
    long end = Math.min(limit, neighbors.end());
    if (weights != null) {
      weightShift = weights.blocks().seek(next) - from;
      end = Math.min(end, weights.blocks().end());
    }
    to = from + (int) (end - next);
    next = end;
    return true;
  }

  /**
   * Takes back the last edges of the run, and then passes over those that lead below an id. Call
   * {@link #nextRun} next.
   */
  public void skipTo(long neighbor, int takenBack) {
    next -= takenBack;
    for (long step = Long.highestOneBit(limit - next); step > 0; step /= 2) {
      next += next + step <= limit && neighborAt(next + step - 1) < neighbor ? step : 0;
    }
  }

  public int[] neighbors() {
    return neighbors.array();
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  /** Returns the weight of the edge at that place in {@link #neighbors}. */
  public double weight(int index) {
    return weights == null ? 1 : weights.get(index + weightShift);
  }

  /** Copies the weights of consecutive edges, from a place in {@link #neighbors} on. */
  public void weights(int index, int count, double[] into) {
    if (weights == null) {
      Arrays.fill(into, 0, count, 1);
    } else {
      weights.copy(index + weightShift, count, into);
    }
  }

  /** Copies the weights of the edges at some places in {@link #neighbors}. */
  public void weights(int[] indices, int count, double[] into) {
    if (weights == null) {
      Arrays.fill(into, 0, count, 1);
    } else {
      weights.gather(indices, weightShift, count, into);
    }
  }

  /** Returns the neighbour at an offset in the whole adjacency array. It ends any walk. */
  public int neighborAt(long offset) {
    return intAt(neighbors, offset);
  }

  /** Returns the weight at an offset in the whole adjacency array. It ends any walk. */
  public double weightAt(long offset) {
    return weights == null ? 1 : weights.get(weights.blocks().seek(offset));
  }

  /** Unpins the blocks. The cursor can be moved and used again. */
  @Override
  public void close() {
    offsets.close();
    neighbors.close();
    if (weights != null) {
      weights.blocks().close();
    }
  }
}
