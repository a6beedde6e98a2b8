package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One thread's walk over any vertex's edges as a job sees them, an edge at a time. */
public final class EdgeIterator implements AutoCloseable {
  private final MutableTopology topology;
  private final Direction direction;
  private final EdgeCursor stored;

  /**
   * The vertex's edges if they are altered. Else they come from the stored graph, a run at a time.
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
    if (neighbors != stored.neighbors()) { // Storing a reference is dear.
      neighbors = stored.neighbors();
    }
    at = stored.from();
    end = stored.to();
    return true;
  }

  /** Passes over the coming edges whose far ends are below an id. */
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
   * Moves past coming edges whose far ends are below an id, as many as fit, and copies those ends.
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

  /** Unpins the blocks, and ends the walk. Another can be started. */
  @Override
  public void close() {
    stored.close();
    altered = EdgeList.EMPTY;
    end = 0;
  }
}
