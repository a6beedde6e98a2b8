package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.graph.internal.storage.mutation.EdgeOverlay;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.route.BroadcastBuffer;
import io.cruet.worker.internal.route.SentMessages;
import io.cruet.worker.internal.state.VertexState;
import org.jspecify.annotations.Nullable;

/**
 * One thread's view of the current group's edges in one direction, and of its broadcasts along
 * them. Asking for degrees alone never builds in-edges.
 */
final class IncidentEdges {
  private final StoredGraph graph;
  private final Direction direction;
  private final Outbox outbox;
  private final OffsetCursor offsets;
  private final EdgeOverlay overlay;
  private @Nullable EdgeCursor edges;
  private @Nullable VertexState state;
  private @Nullable BroadcastBuffer broadcasts;

  /** Whether the group's offsets are at hand. */
  private boolean covered;

  private boolean pushesAtOnce;

  private int first;
  private int last;

  /** The vertices of the group whose edges the job has changed. They never broadcast on a board. */
  private long altered;

  // Which vertices of the group have broadcast, and what.
  private long senders;
  private final long[] words = new long[64];

  private long recordedEdges;

  IncidentEdges(MutableTopology topology, Direction direction, Outbox outbox) {
    this.graph = topology.stored();
    this.overlay = topology.overlay(direction);
    this.direction = direction;
    this.outbox = outbox;
    this.offsets = new OffsetCursor(graph.offsets(direction));
  }

  void enter(VertexState partition) {
    if (state != partition) {
      state = partition;
      broadcasts = null;
    }
  }

  void openGroup(int firstVertex, int lastVertex) {
    first = firstVertex;
    last = lastVertex;
    altered = overlay.alteredAround(first);
    covered = false;
  }

  void pushAtOnce(boolean on) {
    pushesAtOnce = on;
  }

  /**
   * Must come before a question about the group's edges. It is left to the caller so that a loop
   * over vertices has no call in it.
   */
  IncidentEdges cover() {
    if (!covered && first < graph.vertexCount()) {
      covered = true;
      offsets.cover(first, last);
    }
    return this;
  }

  private boolean isAltered(int vertex) {
    return (altered & 1L << vertex) != 0;
  }

  int degree(int vertex) {
    if (isAltered(vertex)) {
      return overlay.edgesOf(vertex).size();
    }
    return offsets.degree(vertex);
  }

  int neighbor(int vertex, int edge) {
    long key = key(vertex, edge);
    return isAltered(vertex) ? overlay.edgesOf(vertex).neighbor(edge) : edges().neighborAt(key);
  }

  double weight(int vertex, int edge) {
    long key = key(vertex, edge);
    return isAltered(vertex) ? overlay.edgesOf(vertex).weight(edge) : edges().weightAt(key);
  }

  /**
   * Sends along a vertex's edges. It has one place on a board, which is good for its stored edges
   * and one broadcast from {@code compute()}.
   */
  void broadcast(int vertex, long word, boolean computing) {
    if (((senders | altered) & 1L << vertex) == 0 && computing) {
      senders |= 1L << vertex;
      words[vertex & 63] = word;
    } else {
      pushNow(vertex, word);
    }
  }

  private void pushNow(int vertex, long word) {
    if (isAltered(vertex)) {
      outbox.push(overlay.edgesOf(vertex), word);
    } else {
      outbox.push(vertex, direction, word);
    }
  }

  /** Hands the group's broadcasts to the partition, and counts the edges that they cover. */
  void closeGroup() {
    if (senders == 0) {
      return;
    }
    int groupStart = first & -64;
    if (pushesAtOnce) {
      for (; senders != 0; senders &= senders - 1) {
        int place = Long.numberOfTrailingZeros(senders);
        outbox.push(groupStart + place, direction, words[place]);
      }
    } else {
      record(groupStart);
    }
  }

  private void record(int groupStart) {
    cover();
    if (broadcasts == null) {
      broadcasts = requireNonNull(state).broadcasts(direction);
    }
    long crossed = offsets.degrees(groupStart, senders);
    if (crossed > 0) {
      broadcasts.put(groupStart, senders, words);
      recordedEdges += crossed;
    }
    senders = 0;
  }

  /** Adds what has been sent since the last call to a total. */
  void report(SentMessages total) {
    total.addBroadcasts(direction, recordedEdges);

    recordedEdges = 0;
  }

  /** Returns what tells an edge from all others. A stored edge's key is its offset. */
  long key(int vertex, int edge) {
    if (edge < 0 || edge >= degree(vertex)) {
      throw new IndexOutOfBoundsException(
          "there is no edge " + edge + ": the vertex has " + degree(vertex) + ", counted from 0");
    }
    return isAltered(vertex) ? overlay.edgesOf(vertex).key(edge) : offsets.start(vertex) + edge;
  }

  private EdgeCursor edges() {
    if (edges == null) {
      edges = graph.edges(direction).cursor(true);
    }
    return edges;
  }

  void unpin() {
    offsets.close();
    if (edges != null) {
      edges.close();
    }
  }
}
