package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a vertex's edges as a job sees them, with its mutations applied. It is for one
 * thread, which can reuse it for any vertex.
 */
public final class EdgeIterator implements AutoCloseable {
  private final MutableTopology topology;
  private final Direction direction;
  private final EdgeCursor stored;

  /**
   * The vertex's edges if the job has altered them. If null, they are read from the stored graph in
   * contiguous runs.
   */
  private @Nullable EdgeList altered;

  private int[] neighbors = {};
  private int at;
  private int end;

  public EdgeIterator(MutableTopology topology, Direction direction) {
    this.topology = topology;
    this.direction = direction;
    this.stored = topology.stored().edges(direction).cursor(true);
  }

  /** Moves to just before a vertex's first edge, and returns its degree. */
  public int start(int id) {
    EdgeOverlay overlay = topology.overlay(direction);
    at = -1;
    if (!overlay.isAltered(id)) {
      altered = null;
      end = 0;
      return stored.moveTo(id);
    }
    altered = overlay.edgesOf(id);
    neighbors = altered.neighbors;
    end = neighbors.length;
    return end;
  }

  public boolean next() {
    return ++at < end || nextRun();
  }

  private boolean nextRun() {
    if (altered != null || !stored.nextRun()) {
      at = end;
      return false;
    }
    if (neighbors != stored.neighbors()) { // Storing a reference is expensive.
      neighbors = stored.neighbors();
    }
    at = stored.from();
    end = stored.to();
    return true;
  }

  /** Skips the upcoming edges whose neighbour id is less than {@code id}. */
  public void skipTo(long id) {
    if (altered == null) {
      stored.skipTo(id, Math.max(0, end - at - 1));
      at = -1;
      end = 0;
      return;
    }
    for (int step = Integer.highestOneBit(end); step > 0; step /= 2) {
      at += at + step < end && neighbors[at + step] < id ? step : 0;
    }
  }

  /**
   * Reads upcoming neighbour ids that are less than {@code below} into {@code ids}, as many as fit,
   * and returns their number.
   */
  public int read(long[] ids, long below) {
    int count = 0;
    while (count < ids.length && next()) {
      int[] run = neighbors;
      int last = at + Math.min(end - at, ids.length - count);
      int i = at;
      for (; i < last && run[i] < below; i++) {
        ids[count++] = run[i];
      }
      at = i - 1;
      if (i < last) {
        break;
      }
    }
    return count;
  }

  public int neighbor() {
    return neighbors[Objects.checkIndex(at, end)];
  }

  public double weight() {
    Objects.checkIndex(at, end);
    return altered == null ? stored.weight(at) : altered.weight(at);
  }

  /** Unpins the blocks and ends the iteration. Another can be started afterwards. */
  @Override
  public void close() {
    stored.close();
    altered = EdgeList.EMPTY;
    end = 0;
  }
}
