package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.Batch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Every partition's broadcasts in one direction, by sender, for a worker's vertices to pull. */
final class Board {
  final Direction direction;
  long[] words = new long[0];
  long[] senders = new long[0];

  /** Whether any vertex has broadcast. */
  boolean active;

  /** Whether every vertex with edges has, so that a pull need not look at {@link #senders}. */
  boolean full;

  private final StoredGraph graph;
  private final WordArrays arrays;
  private final Map<String, Broadcasts> local = new HashMap<>();

  Board(StoredGraph graph, Direction direction, WordArrays arrays) {
    this.arrays = arrays;
    this.graph = graph;
    this.direction = direction;
  }

  /**
   * Notes that this worker has the words of a partition's broadcasts, and so need not fetch them.
   */
  void keepLocal(String region, Broadcasts broadcasts) {
    local.put(region, broadcasts);
  }

  /** Starts loading. The board is whole once the batch has been awaited. */
  void load(List<RowReader> rows, Team team, Batch batch) {
    active = false;
    long edges = 0;
    for (RowReader row : rows) {
      if (row.index.broadcastsStart(direction) != 0) {
        if (!active) {
          clear();
        }
        copy(row, team, batch);
        edges += row.index.broadcastsEdges(direction);
      }
    }
    full = edges == graph.header().arcs();
    local.clear();
  }

  private void clear() {
    active = true;
    // Any building is done now, with all cores, and not by the first vertex that pulls.
    graph.edges(direction.reverse());
    if (words.length == 0) {
      words = arrays.take(graph.vertexCount());
      senders = new long[(graph.vertexCount() + 63) >>> 6];
    }
    Arrays.fill(senders, 0);
  }

  private void copy(RowReader row, Team team, Batch batch) {
    Span span = row.index.broadcastsSpan(direction);
    long start = row.index.broadcastsStart(direction);
    long[] bits = new long[span.groups()];
    row.mapping().read(start, bits, 0, bits.length);
    for (int group = span.firstGroup(); group < bits.length; group++) {
      senders[(span.base() >>> 6) + group] |= bits[group];
    }
    long first = start + bits.length + span.start() - span.base();
    Broadcasts own = local.get(row.name());
    RowWriter.inPieces(
        team,
        span.end() - span.start(),
        (thread, from, to) -> {
          if (own == null) {
            row.mapping().read(first + from, words, span.start() + from, to - from, batch);
          } else {
            System.arraycopy(
                own.words,
                span.start() - span.base() + from,
                words,
                span.start() + from,
                to - from);
          }
        });
  }
}
