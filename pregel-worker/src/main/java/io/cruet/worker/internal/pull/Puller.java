package io.cruet.worker.internal.pull;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.graph.internal.storage.layout.SparseIndex;
import io.cruet.worker.internal.message.GatherWindow;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.state.VertexSpan;
import org.jspecify.annotations.Nullable;

/**
 * Gathers messages from a {@link BroadcastTable} over the receivers' edges, for one thread and one
 * group of vertices at a time.
 */
final class Puller {
  /**
   * If fewer of a group's vertices than this are wanted, each run of consecutive ones is pulled by
   * itself. With more, it is cheaper to pull the unwanted ones between them too.
   */
  private static final int MOST_OF_A_GROUP = 48;

  private final BroadcastTable table;
  private final MessageLoops loops;
  private final OffsetCursor offsets;
  private final @Nullable GatherWindow window;
  private final @Nullable EdgeReader edges;

  /** The vertices of the group that may have edges. */
  private long having;

  private int groupStart;

  /** Where the group's edges end. */
  private long groupEnd;

  // While one vertex's messages are read: their range in the window, and the edges still to gather.
  int next;
  int end;
  private long position;
  private long limit;

  Puller(StoredGraph graph, BroadcastTable table, MessageLoops loops) {
    this.table = table;
    this.loops = loops;
    this.offsets = new OffsetCursor(graph.offsets(table.direction.reverse()));
    this.edges = table.sweep != null ? null : graph.edges(table.direction.reverse()).reader(false);
    this.window =
        table.sweep != null
            ? null
            : new GatherWindow(
                loops, graph.edges(table.direction.reverse()).cursor(loops.usesEdges()));
  }

  /** Moves to the vertices from {@code first} up to {@code last}, which lie within one group. */
  void cover(int first, int last) {
    SparseIndex index = table.footprint().index;
    groupStart = first & -64;
    having = VertexSpan.bits(first, last) & (index == null ? -1 : index.havingAround(first));
    if (window == null || having == 0) {
      return;
    } else if (index == null) {
      offsets.cover(first, last);
    } else {
      offsets.cover(first, last, index);
    }
    groupEnd = offsets.start(last);
    window.end = window.start;
  }

  boolean isFull() {
    return table.full;
  }

  /** Returns which of some vertices have a sender. It reads no message, and stops at the first. */
  long findSenders(long among) {
    if (table.sweep != null) {
      return table.sweep.reachedAmong(groupStart, among & having);
    } else if ((among & having) == 0) {
      return 0;
    }
    long start = offsets.start(groupStart + Long.numberOfTrailingZeros(having));
    EdgeReader reader = requireNonNull(edges);
    if (!table.full
        && start < groupEnd
        && reader.runLength(start, Math.min(groupEnd, start + Integer.MAX_VALUE))
            == groupEnd - start) {
      return findSenders(
          among & having, reader.neighborBlock(start), reader.neighborIndex(start) - (int) start);
    }
    long found = 0;
    for (long rest = among & having; rest != 0; rest &= rest - 1) {
      int vertex = groupStart + Long.numberOfTrailingZeros(rest);
      if (hasSender(offsets.start(vertex), offsets.start(vertex + 1))) {
        found |= rest & -rest;
      }
    }
    return found;
  }

  /**
   * Searches a group whose edges all lie in one block, where an offset plus {@code toIndex} is an
   * index.
   */
  private long findSenders(long among, int[] neighbors, int toIndex) {
    long[] senders = table.senders;
    long found = 0;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      int vertex = groupStart + Long.numberOfTrailingZeros(rest);
      int edge = (int) offsets.start(vertex) + toIndex;
      int end = (int) offsets.start(vertex + 1) + toIndex;
      while (edge < end && (senders[neighbors[edge] >>> 6] & 1L << neighbors[edge]) == 0) {
        edge++;
      }
      found |= edge < end ? rest & -rest : 0;
    }
    return found;
  }

  private boolean hasSender(long from, long to) {
    if (table.full) {
      return from < to;
    }
    EdgeReader reader = requireNonNull(edges);
    long[] senders = table.senders;
    for (long at = from; at < to; ) {
      int length = reader.runLength(at, to);
      int[] neighbors = reader.neighborBlock(at);
      for (int i = reader.neighborIndex(at), last = i + length; i < last; i++) {
        if ((senders[neighbors[i] >>> 6] & 1L << neighbors[i]) != 0) {
          return true;
        }
      }
      at += length;
    }
    return false;
  }

  /**
   * Combines the messages of the vertices in {@code among} into {@code totals}, which is indexed by
   * position in the group. Other positions may be overwritten too.
   *
   * @param filled a bit for each position that holds a total already
   * @return a bit for each position that holds one now
   */
  long fold(long among, long[] totals, long filled) {
    long rest = among & having;
    if (table.sweep != null) {
      return table.sweep.fold(groupStart, rest, totals, filled);
    }
    boolean whole = Long.bitCount(rest) >= MOST_OF_A_GROUP || rest == having;
    long result = filled;
    while (rest != 0) {
      int from = Long.numberOfTrailingZeros(rest);
      int to =
          whole
              ? Long.SIZE - Long.numberOfLeadingZeros(rest)
              : from + Long.numberOfTrailingZeros(~(rest >>> from));
      result = fold(groupStart + from, groupStart + to, totals, result);
      rest &= ~VertexSpan.bits(from, to);
    }
    return result;
  }

  private long fold(int first, int last, long[] totals, long filled) {
    long start = offsets.start(first);
    long stop = offsets.start(last);
    EdgeReader reader = requireNonNull(edges);
    if (filled == 0
        && table.full
        && table.footprint().cached
        && !loops.usesEdges()
        && start < stop
        && reader.runLength(start, Math.min(stop, start + Integer.MAX_VALUE)) == stop - start) {
      return loops.pull(
          table.words,
          reader.neighborBlock(start),
          reader.neighborIndex(start),
          offsets,
          first,
          last,
          totals);
    }
    return foldByWindows(first, last, totals, filled);
  }

  private long foldByWindows(int first, int last, long[] totals, long filled) {
    GatherWindow gathered = requireNonNull(window);
    long result = filled;
    long stop = offsets.start(last);
    int vertex = first;
    for (long offset = offsets.start(first); offset < stop; offset = gathered.end) {
      table.fill(gathered, offset, stop);
      int beyond = gathered.end == stop ? last : vertex + 1;
      while (offsets.start(beyond) < gathered.end) {
        beyond++;
      }
      result = loops.fold(gathered, offsets, vertex, beyond, totals, result);
      vertex = beyond - 1;
    }
    return result;
  }

  /** Starts a walk over one vertex's messages. */
  void open(int vertex) {
    boolean any = (having & 1L << vertex) != 0;
    position = any ? offsets.start(vertex) : 0;
    limit = any ? offsets.start(vertex + 1) : 0;
  }

  /**
   * Moves {@link #next} and {@link #end} to the vertex's next messages, or returns false if it has
   * no more.
   */
  boolean advance() {
    GatherWindow gathered = requireNonNull(window);
    while (position < limit) {
      if (position < gathered.start || position >= gathered.end) {
        table.fill(gathered, position, groupEnd);
      }
      next = gathered.indexOf(position);
      position = Math.min(limit, gathered.end);
      end = gathered.indexOf(position);
      if (next < end) {
        return true;
      }
    }
    return false;
  }

  long[] messages() {
    return requireNonNull(window).messages;
  }

  void unpin() {
    offsets.close();
    if (window != null) {
      requireNonNull(edges).close();
      window.edges.close();
    }
  }
}
