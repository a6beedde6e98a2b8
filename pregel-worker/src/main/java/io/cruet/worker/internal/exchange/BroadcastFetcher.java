package io.cruet.worker.internal.exchange;

import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters.Counter;
import io.cruet.store.Batch;
import io.cruet.worker.internal.message.BroadcastBuffer;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.pull.BroadcastTable;
import io.cruet.worker.internal.pull.PullFootprint;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fills one {@link BroadcastTable} from the rows of the mailbox matrix. It fetches only the pages
 * that the worker's edges touch, and that have changed since it last did.
 */
final class BroadcastFetcher {
  /** One attempt at a partition. */
  private record Sender(VertexSpan span, long attempt) {}

  private final MessageContext context;
  private final BroadcastTable table;

  /** By the region that they were written to, the broadcasts of this worker's own partitions. */
  private final Map<String, BroadcastBuffer> local = new HashMap<>();

  /**
   * Which edition of each partition's words the table holds, as numbered by {@link
   * BroadcastBuffer}. It is valid only while the table has the same {@link #footprint}.
   */
  private Map<Sender, Long> editions = Map.of();

  private @Nullable PullFootprint footprint;

  BroadcastFetcher(MessageContext context, BroadcastTable table) {
    this.context = context;
    this.table = table;
  }

  /**
   * Notes that this worker has the words of a partition's broadcasts, and so need not fetch them.
   */
  void keepLocal(String region, BroadcastBuffer broadcasts) {
    local.put(region, broadcasts);
  }

  /**
   * Starts loading what the vertices of a span need. The table is whole once the batch has been
   * awaited.
   */
  void load(List<RowReader> rows, VertexSpan readers, Batch batch) {
    long edges = 0;
    for (RowReader row : rows) {
      edges += hasBroadcasts(row) ? row.index.broadcastsEdges(table.direction) : 0;
    }
    table.open(readers, edges);
    if (edges > 0) {
      Map<Sender, Long> held = table.footprint() == footprint ? editions : Map.of();
      footprint = table.footprint();
      editions = new HashMap<>();
      for (RowReader row : rows) {
        if (hasBroadcasts(row)) {
          Sender sender =
              new Sender(row.index.broadcastsSpan(table.direction), row.index.attempt());
          copy(row, sender.span(), held.getOrDefault(sender, 0L), batch);
          editions.put(sender, row.index.broadcastsEdition(table.direction));
        }
      }
      local.clear();
    }
  }

  private boolean hasBroadcasts(RowReader row) {
    return row.index.broadcastsStart(table.direction) != 0;
  }

  private void copy(RowReader row, VertexSpan span, long heldEdition, Batch batch) {
    long start = row.index.broadcastsStart(table.direction);
    boolean stamped = context.strategy().allows(Technique.CHANGES_ONLY);
    int base = span.base();
    int groups = span.groups();
    long[] head = new long[groups + (stamped ? BroadcastBuffer.pagesOf(span) : 0)];
    row.mapping().read(start, head, 0, head.length);
    for (int group = span.firstGroup(); group < groups; group++) {
      table.senders[(base >>> 6) + group] |= head[group];
    }
    PullFootprint needs = table.footprint();
    BroadcastBuffer own = local.get(row.name());
    long[] words = table.words;
    BroadcastBuffer.forPages(
        context.pool(),
        span.start() - base,
        span.slots(),
        page ->
            needs.touches((base >>> BroadcastBuffer.PAGE_SHIFT) + page)
                && (!stamped || heldEdition == 0 || head[groups + page] > heldEdition),
        (thread, from, to) -> {
          if (own == null) {
            row.mapping().read(start + head.length + from, words, base + from, to - from, batch);
          } else {
            System.arraycopy(own.words, from, words, base + from, to - from);
          }
        });
    context.counters().add(Counter.WORDS_UNTOUCHED, needs.untouchedIn(span));
  }
}
