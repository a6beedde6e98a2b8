package io.cruet.worker.internal.route;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.store.Batch;
import io.cruet.worker.internal.exchange.MessageExchange;
import io.cruet.worker.internal.exchange.RowReader;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every partition's broadcasts in one direction, by sender, for a worker's vertices to pull. */
public final class BroadcastTable {
  /** One attempt at a partition. */
  private record Poster(VertexSpan span, long attempt) {}

  public final Direction direction;
  long[] words = new long[0];
  long[] senders = new long[0];

  /** Whether any vertex has broadcast. */
  public boolean active;

  /** Whether every vertex with edges has, so that a pull need not look at {@link #senders}. */
  public boolean full;

  /** What the worker's vertices can reach, or null before the first pull. */
  public @Nullable PullFootprint footprint;

  /** Has the pull ready made, if the job uses a grid. */
  public final @Nullable GridSweep sweep;

  private final MessageExchange office;
  private final Map<String, BroadcastBuffer> local = new HashMap<>();

  /** The editions that {@link #words} holds. */
  private Map<Poster, Long> editions = Map.of();

  private long adoptedEdges;

  /** The same broadcasts for an accelerator, or null if there are none. */
  public @Nullable BroadcastSnapshot forDevices;

  public BroadcastTable(MessageExchange office, Direction direction) {
    this.office = office;
    this.direction = direction;
    this.sweep =
        office.strategy().layout() == ExecutionStrategy.Layout.GRID
            ? new GridSweep(office, this)
            : null;
  }

  boolean hasSent(int id) {
    return active && (senders[id >>> 6] & 1L << id) != 0;
  }

  /**
   * Notes that this worker has the words of a partition's broadcasts, and so need not fetch them.
   */
  public void keepLocal(String region, BroadcastBuffer broadcasts) {
    local.put(region, broadcasts);
  }

  /**
   * Takes the broadcasts of a partition that has every vertex, for the next superstep, and gives it
   * the old arrays to fill.
   */
  public void adopt(BroadcastBuffer all, long edges) {
    allocate();
    long[] oldWords = words;
    long[] oldSenders = senders;
    words = all.words;
    senders = all.senders;
    all.words = oldWords;
    all.senders = oldSenders;
    all.clear();
    adoptedEdges = edges;
  }

  private void allocate() {
    if (words.length == 0) {
      words = office.arrays().take(office.graph().vertexCount());
      senders = new long[(words.length + 63) >>> 6];
    }
  }

  /**
   * Starts loading what the vertices of a span need. The board is whole once the batch has been
   * awaited.
   */
  public void load(List<RowReader> rows, VertexSpan readers, Batch batch) {
    long edges = adoptedEdges;
    adoptedEdges = 0;
    boolean posted = false;
    for (RowReader row : rows) {
      posted |= row.index.broadcastsStart(direction) != 0;
    }
    active = posted || edges > 0;
    if (active && (footprint == null || !footprint.span.equals(readers))) {
      footprint = new PullFootprint(office, direction.reverse(), readers);
      editions = Map.of();
    }
    if (posted) {
      allocate();
      Arrays.fill(senders, 0);
      Map<Poster, Long> loaded = new HashMap<>();
      for (RowReader row : rows) {
        if (row.index.broadcastsStart(direction) != 0) {
          copy(row, loaded, batch);
          edges += row.index.broadcastsEdges(direction);
        }
      }
      editions = loaded;
    }
    full = edges == office.graph().header().arcs();
    local.clear();
    forDevices = active ? new BroadcastSnapshot(words, senders, full) : null;
  }

  private void copy(RowReader row, Map<Poster, Long> loaded, Batch batch) {
    VertexSpan span = row.index.broadcastsSpan(direction);
    Poster poster = new Poster(span, row.index.attempt());
    long start = row.index.broadcastsStart(direction);
    long held = editions.getOrDefault(poster, 0L);
    boolean stamped = office.strategy().allows(Technique.CHANGES_ONLY);
    long[] head = new long[span.groups() + (stamped ? BroadcastBuffer.pagesOf(span) : 0)];
    row.mapping().read(start, head, 0, head.length);
    int base = span.base();
    int groups = span.groups();
    for (int group = span.firstGroup(); group < groups; group++) {
      senders[(base >>> 6) + group] |= head[group];
    }
    PullFootprint needs = requireNonNull(footprint);
    BroadcastBuffer own = local.get(row.name());
    BroadcastBuffer.forPages(
        office.pool(),
        span.start() - base,
        span.slots(),
        page ->
            needs.touches((base >>> BroadcastBuffer.PAGE_SHIFT) + page)
                && (!stamped || held == 0 || head[groups + page] > held),
        (thread, from, to) -> {
          if (own == null) {
            row.mapping().read(start + head.length + from, words, base + from, to - from, batch);
          } else {
            System.arraycopy(own.words, from, words, base + from, to - from);
          }
        });
    office.counters().add(WorkCounters.Counter.WORDS_UNTOUCHED, needs.untouchedIn(span));
    loaded.put(poster, row.index.broadcastsEdition(direction));
  }
}
