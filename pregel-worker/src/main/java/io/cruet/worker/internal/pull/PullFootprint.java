package io.cruet.worker.internal.pull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.SparseIndex;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Which of a worker's vertices have edges to pull over, and which senders those edges touch. Each
 * set is kept only where it is small enough to save work.
 */
public final class PullFootprint {
  /**
   * Hula's shared subset. Beyond each end of the range, the range's number of edges divided by this
   * is prefetched, in case the boundary shifts.
   */
  private static final int MARGIN = 10;

  /** The words of this many senders stay in the processor's cache in any order. */
  private static final int MAX_CACHED_VERTICES = 1 << 19;

  /** A sender is near if its id differs from the receiver's by less than this. */
  private static final int NEAR = 1 << 16;

  private static final int SAMPLES = 64;

  final VertexSpan span;
  public final @Nullable SparseIndex index;

  /** Whether the senders' words are likely to be in the processor's cache when they are pulled. */
  final boolean cached;

  /**
   * A bit for each page of senders that an edge touches, or null if all are taken to be touched.
   */
  private final @Nullable BitSet footprint;

  PullFootprint(MessageContext context, Direction direction, VertexSpan span) {
    StoredGraph graph = context.graph();
    ExecutionStrategy strategy = context.strategy();
    int end = Math.min(span.end(), graph.vertexCount());
    this.span = span;

    boolean pulls = strategy.layout() != ExecutionStrategy.Layout.GRID && !strategy.cutsVertices();
    if (pulls) {
      // Any building is done now, with all cores, and not by the first vertex that pulls.
      Adjacency edges = graph.edges(direction);
      if (strategy.allows(Technique.SHIFTING)) {
        long from = graph.edgesIn(direction, 0, span.start());
        long to = graph.edgesIn(direction, 0, end);
        edges.prefetch(from - (to - from) / MARGIN, from, context.usesEdges());
        edges.prefetch(to, to + (to - from) / MARGIN, context.usesEdges());
      }
    }
    this.cached =
        pulls
            && (graph.vertexCount() <= MAX_CACHED_VERTICES
                || hasNearSenders(graph, direction, span.start(), end));
    boolean wanted = pulls && strategy.allows(Technique.SPARSE_INDEX);
    this.index =
        wanted
                && (strategy.insistsOn(Technique.SPARSE_INDEX)
                    || SparseIndex.suits(graph.offsets(direction), span.start(), end))
            ? new SparseIndex(graph.offsets(direction), span.start(), end)
            : null;
    this.footprint =
        wanted && end - span.start() < graph.vertexCount()
            ? footprintOf(graph, direction, span.start(), end)
            : null;
  }

  /**
   * Returns the pages of senders that a range's edges touch, or null as soon as the edges have
   * touched half of the other vertices' pages.
   */
  private static @Nullable BitSet footprintOf(
      StoredGraph graph, Direction direction, int start, int end) {
    int shift = BroadcastBuffer.PAGE_SHIFT;
    long[] pages = new long[(graph.vertexCount() >>> shift >>> 6) + 1];
    int allowance = (graph.vertexCount() - (end - start)) >>> shift >>> 1;
    long stop = graph.edgesIn(direction, 0, end);
    try (EdgeCursor edges = graph.edges(direction).cursor(false)) {
      for (long offset = graph.edgesIn(direction, 0, start);
          offset < stop;
          offset += edges.to() - edges.from()) {
        edges.moveToRun(offset, (int) Math.min(Integer.MAX_VALUE, stop - offset));
        int[] senders = edges.neighbors();
        for (int i = edges.from(); i < edges.to(); i++) {
          int page = senders[i] >>> shift;
          if ((pages[page >>> 6] & 1L << page) == 0) {
            pages[page >>> 6] |= 1L << page;
            if ((senders[i] < start || senders[i] >= end) && --allowance < 0) {
              return null;
            }
          }
        }
      }
    }
    return BitSet.valueOf(pages);
  }

  public boolean touches(int page) {
    return footprint == null || footprint.get(page);
  }

  /** Returns about how many of some senders lie in pages that no edge touches. */
  public long untouchedIn(VertexSpan senders) {
    int from = senders.start() >>> BroadcastBuffer.PAGE_SHIFT;
    int to = senders.end() >>> BroadcastBuffer.PAGE_SHIFT;
    return footprint == null
        ? 0
        : (long) (to - from - footprint.get(from, to).cardinality()) << BroadcastBuffer.PAGE_SHIFT;
  }

  /**
   * Returns whether, in a sample of the vertices from one id up to another, most edges come from
   * near senders.
   */
  private static boolean hasNearSenders(
      StoredGraph graph, Direction direction, int start, int end) {
    int balance = 0;
    try (EdgeReader edges = graph.edges(direction).reader(false)) {
      for (int i = 0; i < SAMPLES && start < end; i++) {
        int vertex = start + (int) ((long) (end - start) * i / SAMPLES);
        long first = edges.start(vertex);
        long last = edges.start(vertex + 1);
        if (first < last) {
          balance += Math.abs(edges.neighborAt((first + last) / 2) - vertex) < NEAR ? 1 : -1;
        }
      }
    }
    return balance > 0;
  }
}
