package io.cruet.worker.internal.message;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.mutation.EdgeList;
import io.cruet.store.Batch;
import io.cruet.store.Mapping;
import io.cruet.worker.internal.objects.MessageBudget;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One thread's outgoing messages, as pairs of target and word. It has one array of pairs, called a
 * bin, for each of the {@link Slices}.
 */
public final class Outbox {
  /**
   * With a combiner, a bin of this many words is emptied into the shared {@link CombineBuffers}.
   */
  private static final int FULL_BIN = 1024;

  private static final int MAX_BIN = 1 << 30;

  /** Without a combiner, the budget is charged for this many words at a time. */
  private static final int CHARGE_WORDS = 1 << 12;

  private final int shift;
  private final MessageLoops loops;
  private final CombineBuffers combineBuffers;
  private final MessageBudget budget;
  private long[][] bins;
  private int[] lengths;
  private int uncharged;
  private @Nullable CombineBuffer[] lastBuffers;
  private @Nullable Pusher outward;
  private @Nullable Pusher inward;
  private long pushed;
  private boolean used;

  private final StoredGraph graph;

  public Outbox(
      StoredGraph graph,
      Slices slices,
      MessageLoops loops,
      CombineBuffers combineBuffers,
      MessageBudget budget) {
    this.budget = budget;
    this.graph = graph;
    this.shift = slices.shift();
    this.loops = loops;
    this.combineBuffers = combineBuffers;
    this.bins = new long[slices.count()][0];
    this.lengths = new int[slices.count()];
    this.lastBuffers = new CombineBuffer[slices.count()];
  }

  /** Makes room for more slices. */
  public void cover(Slices slices) {
    int known = bins.length;
    bins = Arrays.copyOf(bins, slices.count());
    lengths = Arrays.copyOf(lengths, slices.count());
    lastBuffers = Arrays.copyOf(lastBuffers, slices.count());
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
    used = true;
    if (!loops.combines() && (uncharged += 2) == CHARGE_WORDS) {
      uncharged = 0;
      budget.charge((long) Long.BYTES * CHARGE_WORDS);
    }
  }

  /** Returns what sends this thread's broadcasts in a direction. */
  public Pusher pusher(Direction direction) {
    Pusher pusher = direction == Direction.OUT ? outward : inward;
    return pusher == null ? newPusher(direction) : pusher;
  }

  private Pusher newPusher(Direction direction) {
    Pusher pusher = new Pusher(graph, direction, loops, this);
    outward = direction == Direction.OUT ? pusher : outward;
    inward = direction == Direction.IN ? pusher : inward;
    return pusher;
  }

  /**
   * Lets go of the graph's blocks, and returns whether any message has been added since the last
   * call.
   */
  public boolean endSuperstep() {
    boolean wasUsed = used;
    used = false;
    pushed = 0; // What the routes have pushed was counted when it was broadcast.
    unpin();
    return wasUsed;
  }

  public void flush() {
    if (outward != null) {
      outward.flush();
    }
    if (inward != null) {
      inward.flush();
    }
  }

  public void countPushed(long messages) {
    pushed += messages;
  }

  /** Returns how many messages have been pushed since the last call. */
  public long takePushed() {
    long taken = pushed;
    pushed = 0;
    return taken;
  }

  /** Sends a broadcast along edges that the job has changed. */
  public void push(EdgeList edges, long word) {
    for (int i = 0; i < edges.size(); i++) {
      add(edges.neighbor(i), loops.alongEdge(word, edges.weight(i)));
    }
    pushed += edges.size();
  }

  /** Lets go of the graph's blocks. */
  public void unpin() {
    if (outward != null) {
      outward.unpin();
    }
    if (inward != null) {
      inward.unpin();
    }
  }

  private void makeRoom(int slice) {
    int length = lengths[slice];
    if (loops.combines() && length >= FULL_BIN) {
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

  public void foldBin(int slice) {
    if (lengths[slice] > 0) {
      lastBuffers[slice] =
          combineBuffers.fold(slice, lastBuffers[slice], bins[slice], lengths[slice]);
      lengths[slice] = 0;
    }
  }

  /**
   * Empties a bin, and returns how many of its words are for the caller to read. If only a span's
   * messages are wanted, the others go to the shared {@link CombineBuffers}.
   */
  int takeBin(int slice, @Nullable VertexSpan only) {
    long[] bin = bins[slice];
    int length = lengths[slice];
    int others = only == null ? 0 : sortOut(bin, length, only);
    lengths[slice] = others;
    if (others > 0) {
      foldBin(slice);
      System.arraycopy(bin, others, bin, 0, length - others);
    }
    return length - others;
  }

  long[] bin(int slice) {
    return bins[slice];
  }

  /** Moves the pairs that are not for a span to the front, and returns where they end. */
  private static int sortOut(long[] pairs, int length, VertexSpan span) {
    int others = 0;
    for (int i = 0; i < length; i += 2) {
      long target = pairs[i];
      long word = pairs[i + 1];
      if (target < span.start() || target >= span.end()) {
        pairs[i] = pairs[others];
        pairs[i + 1] = pairs[others + 1];
        pairs[others++] = target;
        pairs[others++] = word;
      }
    }
    return others;
  }

  public int length(int slice) {
    return lengths[slice];
  }

  /** Starts moving a bin to a row, and returns how many words that is. */
  public int drain(int slice, Mapping<long[]> row, long offset, Batch batch) {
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
