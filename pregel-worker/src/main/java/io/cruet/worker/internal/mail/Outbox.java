package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.changes.EdgeList;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.store.Batch;
import io.cruet.store.Mapping;
import io.cruet.worker.internal.objects.MailBudget;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** One thread's outgoing mail, as pairs of target and word in a bin for each slice. */
public final class Outbox {
  /** With a combiner, a bin of this many words is emptied into the shared piles. */
  private static final int FULL_BIN = 1024;

  private static final int MAX_BIN = 1 << 30;

  /** Without a combiner, the budget is charged for this many words at a time. */
  private static final int CHARGE_WORDS = 1 << 12;

  private final int shift;
  private final WordRules rules;
  private final Piles piles;
  private final MailBudget budget;
  private long[][] bins;
  private int[] lengths;
  private int uncharged;
  private final Map<Direction, EdgeCursor> cursors = new EnumMap<>(Direction.class);
  private final StoredGraph graph;

  Outbox(StoredGraph graph, Slices slices, WordRules rules, Piles piles, MailBudget budget) {
    this.budget = budget;
    this.graph = graph;
    this.shift = slices.shift();
    this.rules = rules;
    this.piles = piles;
    this.bins = new long[slices.count()][0];
    this.lengths = new int[slices.count()];
  }

  /** Makes room for more slices. */
  void cover(Slices slices) {
    int known = bins.length;
    bins = Arrays.copyOf(bins, slices.count());
    lengths = Arrays.copyOf(lengths, slices.count());
    Arrays.fill(bins, known, bins.length, new long[0]);
  }

  public void add(int target, long word) {
    int slice = target >>> shift;
    if (lengths[slice] == bins[slice].length) {
      makeRoom(slice);
    }
    long[] bin = bins[slice];
    int at = lengths[slice];
    bin[at] = target;
    bin[at + 1] = word;
    lengths[slice] = at + 2;
    if (!rules.combines() && (uncharged += 2) == CHARGE_WORDS) {
      uncharged = 0;
      budget.charge((long) Long.BYTES * CHARGE_WORDS);
    }
  }

  /** Sends a broadcast along each of a vertex's edges. */
  public void push(int vertex, Direction direction, long word) {
    EdgeCursor edges = cursors.get(direction);
    if (edges == null) {
      edges = graph.edges(direction).cursor(rules.usesEdges());
      cursors.put(direction, edges);
    }
    edges.moveTo(vertex);
    while (edges.nextRun()) {
      int[] targets = edges.neighbors();
      for (int i = edges.from(), to = edges.to(); i < to; i++) {
        add(targets[i], rules.alongEdge(word, edges.weight(i)));
      }
    }
  }

  /** Sends a broadcast along edges that the job has changed. */
  public void push(EdgeList edges, long word) {
    for (int i = 0; i < edges.size(); i++) {
      add(edges.neighbor(i), rules.alongEdge(word, edges.weight(i)));
    }
  }

  /** Lets go of the graph's blocks. */
  public void unpin() {
    cursors.values().forEach(EdgeCursor::close);
  }

  private void makeRoom(int slice) {
    int length = lengths[slice];
    if (rules.combines() && length >= FULL_BIN) {
      foldBin(slice);
    } else if (length < MAX_BIN) {
      bins[slice] = Arrays.copyOf(bins[slice], Math.max(16, 2 * length));
    } else {
      throw new IllegalStateException(
          "one thread sent more than "
              + MAX_BIN / 2
              + " messages to neighbouring vertices in one superstep, which is the limit; give the"
              + " program a combiner");
    }
  }

  void foldBin(int slice) {
    piles.fold(slice, bins[slice], lengths[slice]);
    lengths[slice] = 0;
  }

  int length(int slice) {
    return lengths[slice];
  }

  /** Starts moving a bin to a row, and returns how many words that is. */
  int drain(int slice, Mapping<long[]> row, long offset, Batch batch) {
    int length = lengths[slice];
    if (length > 0) {
      row.write(offset, bins[slice], 0, length, batch);
      lengths[slice] = 0;
      // Large bins are not kept, or those of different supersteps would add up.
      if (bins[slice].length > budget.limit() / 64 / bins.length + FULL_BIN) {
        bins[slice] = new long[0];
      }
    }
    return length;
  }
}
