package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.EdgeGrid;
import io.cruet.worker.internal.message.GatherWindow;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;

/**
 * Pulls a {@link BroadcastTable} over an {@link EdgeGrid}, with one thread for each column, before
 * any vertex runs.
 */
public final class GridSweep {
  private final MessageContext context;
  private final BroadcastTable table;

  // Indexed by id: each vertex's combined message, and whether it has one.
  private long[] totals = {};
  private boolean[] reached = {};

  private final PerThread<Reader> readers;

  GridSweep(MessageContext context, BroadcastTable table) {
    this.context = context;
    this.table = table;
    this.readers = new PerThread<>(context.pool(), thread -> new Reader(grid()));
  }

  private EdgeGrid grid() {
    return context.graph().layouts().grid(table.direction.reverse());
  }

  /** Sweeps the columns that overlap a span. */
  public void run(VertexSpan span) {
    int vertices = context.graph().vertexCount();
    if (span.start() >= Math.min(span.end(), vertices)) {
      return;
    }
    if (totals.length == 0) {
      totals = context.arrays().take(vertices);
      reached = new boolean[vertices];
    }
    EdgeGrid grid = grid();
    int first = grid.columnOf(span.start());
    context
        .pool()
        .forEach(
            grid.columnOf(Math.min(span.end(), vertices) - 1) + 1 - first,
            (thread, i) ->
                readers
                    .get(thread)
                    .sweep(grid.firstVertex(first + i), grid.firstVertex(first + i + 1)));
  }

  /** Returns which of some vertices of a group have a message. */
  long reachedAmong(int groupStart, long among) {
    long found = 0;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      found |= reached[groupStart + Long.numberOfTrailingZeros(rest)] ? rest & -rest : 0;
    }
    return found;
  }

  /**
   * Combines the messages of some vertices of a group into an array that is indexed by position in
   * the group, and returns which positions hold a total now.
   */
  long fold(int groupStart, long among, long[] into, long filled) {
    long found = reachedAmong(groupStart, among);
    for (long rest = found; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      long total = totals[groupStart + place];
      into[place] =
          (filled & rest & -rest) == 0 ? total : context.loops().combine(into[place], total);
    }
    return filled | found;
  }

  private final class Reader {
    private final EdgeCursor edges;
    private final BlockCursor<short[]> ownerBlocks;
    private final GatherWindow window;
    private final short[] owners = new short[GatherWindow.MAX_EDGES];

    Reader(EdgeGrid grid) {
      this.edges = grid.edges(context.loops().usesEdges());
      this.ownerBlocks = grid.owners();
      this.window = new GatherWindow(context.loops(), edges);
    }

    void sweep(int first, int end) {
      Direction direction = table.direction.reverse();
      Arrays.fill(reached, first, end, false);
      long stop = context.graph().edgesIn(direction, 0, end);
      try (edges;
          ownerBlocks) {
        for (long offset = context.graph().edgesIn(direction, 0, first);
            offset < stop;
            offset = window.end) {
          table.fill(window, offset, stop);
          ownerBlocks.copy(offset, owners, 0, (int) (window.end - offset));
          context.loops().fold(window, owners, first, totals, reached);
        }
      }
    }
  }
}
