package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.graph.internal.storage.layout.OffsetReader;
import io.cruet.graph.internal.storage.mutation.EdgeOverlay;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.Broadcasts;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.message.PartitionMessages;
import io.cruet.worker.internal.message.SenderList;
import io.cruet.worker.internal.message.SentMessages;
import org.jspecify.annotations.Nullable;

/**
 * One thread's view of the vertices' edges in one direction, and of their broadcasts along them.
 * Asking for degrees alone never builds in-edges.
 */
final class IncidentEdges {
  private final MutableTopology topology;
  private final Direction direction;
  private final Outbox outbox;
  private final OffsetReader offsets;
  private final OffsetCursor groupOffsets;
  private final EdgeOverlay overlay;
  private @Nullable EdgeReader edges;
  private @Nullable Broadcasts broadcasts;
  private @Nullable BroadcastBuffer buffer;

  /**
   * Whether the job has changed any edges. A vertex whose edges have changed sends plain messages.
   */
  private boolean mutated;

  private boolean pushesAtOnce;
  private boolean covered;

  // Which vertices of the current group have broadcast, and what.
  private long senders;
  private final long[] words = new long[Long.SIZE];

  // How many edges the broadcasts that it has handed to the partition will cross.
  private long bufferedEdges;
  private long listedEdges;

  IncidentEdges(MutableTopology topology, Direction direction, Outbox outbox) {
    this.topology = topology;
    this.overlay = topology.overlay(direction);
    this.direction = direction;
    this.outbox = outbox;
    this.offsets = new OffsetReader(topology.stored().offsets(direction));
    this.groupOffsets = new OffsetCursor(topology.stored().offsets(direction));
  }

  /**
   * Starts a pass over a partition, in which broadcasts either wait for a route, or are pushed at
   * once.
   */
  void enter(PartitionMessages partition, boolean pushAtOnce) {
    mutated = topology.isChanged();
    pushesAtOnce = pushAtOnce;
    covered = false;
    if (broadcasts != partition.broadcasts(direction)) {
      broadcasts = partition.broadcasts(direction);
      buffer = null;
    }
  }

  /** Notes that the vertices around one are about to run. */
  void cover(int vertex) {
    offsets.cover(vertex);
  }

  /**
   * Has the offsets of a group's vertices at hand until {@link #uncover}. Asking for a degree then
   * makes no call, not even a rare one, which would keep the compiler from lifting any check out of
   * the loop over the vertices.
   */
  void cover(int first, int last) {
    covered = last <= topology.stored().vertexCount();
    if (covered) {
      groupOffsets.cover(first, last);
    }
  }

  void uncover() {
    covered = false;
  }

  private boolean isAltered(int vertex) {
    return mutated && overlay.isAltered(vertex);
  }

  int degree(int vertex) {
    if (isAltered(vertex)) {
      return overlay.edgesOf(vertex).size();
    }
    return covered ? groupOffsets.degree(vertex) : offsets.degree(vertex);
  }

  int neighbor(int vertex, int edge) {
    long key = key(vertex, edge);
    return isAltered(vertex) ? overlay.edgesOf(vertex).neighbor(edge) : edges().neighborAt(key);
  }

  double weight(int vertex, int edge) {
    long key = key(vertex, edge);
    return isAltered(vertex) ? overlay.edgesOf(vertex).weight(edge) : edges().weightAt(key);
  }

  /** Returns what tells an edge from all others. A stored edge's key is its offset. */
  long key(int vertex, int edge) {
    if (edge < 0 || edge >= degree(vertex)) {
      throw noSuchEdge(vertex, edge);
    }
    return isAltered(vertex) ? overlay.edgesOf(vertex).key(edge) : offsets.startNear(vertex) + edge;
  }

  private IndexOutOfBoundsException noSuchEdge(int vertex, int edge) {
    return new IndexOutOfBoundsException(
        "there is no edge " + edge + ": the vertex has " + degree(vertex) + ", counted from 0");
  }

  private EdgeReader edges() {
    if (edges == null) {
      edges = topology.stored().edges(direction).reader(true);
    }
    return edges;
  }

  /**
   * Sends along a vertex's edges. Only its first broadcast from {@code compute()} over stored edges
   * can wait for a route; any other is pushed.
   */
  void broadcast(int vertex, long word, boolean computing) {
    if ((senders & 1L << vertex) == 0 && computing && !isAltered(vertex)) {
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
      outbox.pusher(direction).add(vertex, word);
    }
  }

  /** Adds the broadcast of a vertex that has run outside any group, if it made one, to a list. */
  void closeVertex(int vertex, SenderList list) {
    if (senders != 0) {
      senders = 0;
      list.addReserved(vertex, words[vertex & 63]);
    }
  }

  /** Counts the edges of the partition's listed broadcasts, once the list is complete. */
  void closeList() {
    listedEdges += requireNonNull(broadcasts).list.locate(offsets);
  }

  /** Hands the broadcasts of the group that starts at an id to the partition. */
  void closeGroup(int groupStart) {
    if (senders == 0) {
      return;
    } else if (pushesAtOnce) {
      for (long rest = senders; rest != 0; rest &= rest - 1) {
        int place = Long.numberOfTrailingZeros(rest);
        outbox.pusher(direction).add(groupStart + place, words[place]);
      }
    } else {
      record(groupStart);
    }
    senders = 0;
  }

  private void record(int groupStart) {
    long crossed =
        covered ? groupOffsets.degrees(groupStart, senders) : offsets.degrees(groupStart, senders);
    if (crossed > 0) {
      if (buffer == null) {
        buffer = requireNonNull(broadcasts).buffer();
      }
      buffer.put(groupStart, senders, words);
      bufferedEdges += crossed;
    }
  }

  /** Adds what has been broadcast since the last call to a total. */
  void report(SentMessages total) {
    total.addBroadcasts(direction, bufferedEdges, listedEdges);
    bufferedEdges = 0;
    listedEdges = 0;
  }

  void unpin() {
    covered = false;
    groupOffsets.close();
    offsets.close();
    if (edges != null) {
      edges.close();
    }
  }
}
