package io.cruet.worker.internal.message;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.worker.internal.exchange.MessageExchange;
import io.cruet.worker.internal.exchange.RowReader;
import io.cruet.worker.internal.state.VertexSpan;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The mail that was pushed or sent to one partition's vertices. With a combiner each vertex has one
 * word. Without, its word holds the bounds of its messages, which are bucketed by counting.
 */
public final class Inbox {
  private static final long MAX_LISTED = Integer.MAX_VALUE - 8;

  private final VertexSpan span;
  private final MessageExchange office;

  /** By group, the vertices that get no mail. */
  private final long[] finished;

  /** Whether any vertex has ever finished. Any thread may set it. */
  private boolean anyFinished;

  private final Slices slices;
  private final ThreadPool pool;
  private final @Nullable CombineBuffer[] combineds;
  private final long[][] lists;
  private final IntArrayList filled = new IntArrayList();

  /** Whether mail has been taken from the outboxes. Any thread may set it. */
  private boolean arrived;

  public Inbox(VertexSpan span, long[] finished, MessageExchange office, ThreadPool pool) {
    this.finished = finished;
    this.span = span;
    this.office = office;
    this.slices = office.slices();
    this.pool = pool;
    this.combineds = new CombineBuffer[slices.count()];
    this.lists = new long[slices.count()][0];
  }

  /** Reads this partition's column, and sets the bit in {@code due} of each group that has mail. */
  public void receive(long[] due) {
    List<RowReader> rows = office.rows();
    if (rows.isEmpty()) {
      return;
    }
    filled.clear();
    for (int slice = span.start() >>> slices.shift();
        slice < slices.count() && slices.start(slice) < span.end();
        slice++) {
      for (int i = 0; i < rows.size(); i++) {
        if (rows.get(i).hasPairs(slice)) {
          filled.add(slice);
          break;
        }
      }
    }
    pool.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            receive(filled.getInt(i), rows, office.buffer(thread), due);
          }
        });
  }

  private void receive(int slice, List<RowReader> rows, long[] buffer, long[] due) {
    CombineBuffer combined = pileOf(slice);
    VertexSpan only = partOf(slice);
    if (office.rules().combines()) {
      for (RowReader row : rows) {
        row.readPairs(slice, only, buffer, (pairs, length) -> fold(pairs, length, combined));
      }
    } else {
      bucket(slice, rows, only, buffer);
    }
    announce(slice, combined, due);
  }

  /** Notes that some vertex has finished, so that it is worth looking before mail is combined. */
  public void noteFinished() {
    if (!anyFinished) {
      anyFinished = true;
    }
  }

  public boolean hasFinished() {
    return anyFinished;
  }

  private void fold(long[] pairs, int length, CombineBuffer combined) {
    office.rules().fold(pairs, anyFinished ? dropFinished(pairs, length) : length, combined);
  }

  /** No branch here could be predicted, so there is none. */
  private int dropFinished(long[] pairs, int length) {
    int base = span.base();
    int kept = 0;
    for (int i = 0; i < length; i += 2) {
      int target = (int) pairs[i];
      pairs[kept] = target;
      pairs[kept + 1] = pairs[i + 1];
      kept += (int) (~finished[(target - base) >>> 6] >>> target & 1) << 1;
    }
    return kept;
  }

  /** Returns the span if a slice has other vertices too. */
  private @Nullable VertexSpan partOf(int slice) {
    int first = slices.start(slice);
    return first < span.start()
            || (span.end() - first < slices.size() && span.end() < office.idLimit())
        ? span
        : null;
  }

  private void announce(int slice, CombineBuffer combined, long[] due) {
    int first = (slices.start(slice) - span.base()) >> 12;
    for (int i = 0; i < combined.summary.length; i++) {
      if (combined.summary[i] != 0) {
        due[first + i] |= combined.summary[i];
        combined.summary[i] = 0;
        if (!arrived) {
          arrived = true;
        }
      }
    }
  }

  /**
   * Takes the combined mail that the partition has sent itself straight from the outboxes, and
   * returns whether there was any.
   */
  public boolean takeOwn(long[] due) {
    List<Outbox> outboxes = office.outboxes();
    CombineBuffers shared = office.combineBuffers();
    arrived = false;
    filled.clear();
    for (int slice = span.start() >>> slices.shift();
        slice < slices.count() && slices.start(slice) < span.end();
        slice++) {
      boolean any = shared.isUsed(slice);
      for (int i = 0; !any && i < outboxes.size(); i++) {
        any = outboxes.get(i).length(slice) > 0;
      }
      if (any) {
        filled.add(slice);
      }
    }
    pool.forRangesOnDemand(
        filled.size(),
        8,
        (thread, from, to) -> {
          for (int i = from; i < to; i++) {
            int slice = filled.getInt(i);
            for (int sender = 0; sender < outboxes.size(); sender++) {
              takeOwn(slice, outboxes.get(sender), sender == 0, due);
            }
            if (shared.isUsed(slice)) {
              shared.tidy(slice);
            }
          }
        });
    return arrived;
  }

  /**
   * The same for one slice and one outbox, and the shared piles if asked. No other thread may be at
   * work on that slice or that bin.
   */
  public void takeOwn(int slice, Outbox outbox, boolean piled, long[] due) {
    boolean fromPiles = piled && office.combineBuffers().isUsed(slice);
    if (fromPiles || outbox.length(slice) > 0) {
      CombineBuffer combined = pileOf(slice);
      if (fromPiles) {
        office.combineBuffers().moveTo(slice, span, combined);
      }
      int length = outbox.takeBin(slice, partOf(slice));
      fold(outbox.bin(slice), length, combined);
      announce(slice, combined, due);
    }
  }

  /**
   * Leaves each vertex's word with the start of its list in the high half, and the end in the low.
   */
  private void bucket(int slice, List<RowReader> rows, @Nullable VertexSpan only, long[] buffer) {
    CombineBuffer combined = pileOf(slice);
    long[] words = combined.words;
    for (RowReader row : rows) {
      row.readPairs(
          slice,
          only,
          buffer,
          (pairs, length) -> {
            for (int i = 0; i < length; i += 2) {
              int slot = combined.slotOf(pairs[i]);
              words[slot] = combined.mark(slot) ? 1 : words[slot] + 1;
            }
          });
    }
    long[] total = {0};
    combined.forEach(
        slot -> {
          long start = total[0];
          total[0] += words[slot];
          words[slot] = start << 32 | start;
        });
    long[] list = listOf(slice, total[0]);
    for (RowReader row : rows) {
      row.readPairs(
          slice,
          only,
          buffer,
          (pairs, length) -> {
            for (int i = 0; i < length; i += 2) {
              list[(int) words[combined.slotOf(pairs[i])]++] = pairs[i + 1];
            }
          });
    }
  }

  private CombineBuffer pileOf(int slice) {
    CombineBuffer combined = combineds[slice];
    if (combined == null) {
      combined = new CombineBuffer(slices, office.arrays());
      combineds[slice] = combined;
    }
    return combined;
  }

  private long[] listOf(int slice, long messages) {
    if (messages > MAX_LISTED) {
      throw new IllegalStateException(
          messages
              + " messages were sent to neighbouring vertices in one superstep, and the limit is "
              + MAX_LISTED
              + "; give the program a combiner");
    }
    if (lists[slice].length < messages) {
      lists[slice] = new long[(int) Math.min(MAX_LISTED, messages + messages / 8)];
    }
    return lists[slice];
  }

  /** Moves all its combined mail to an outbox. It lies in the groups that are due. */
  public void forward(long[] due, Outbox outbox) {
    for (int i = 0; i < due.length; i++) {
      for (long groups = due[i]; groups != 0; groups &= groups - 1) {
        int groupStart = span.base() + ((i << 6 | Long.numberOfTrailingZeros(groups)) << 6);
        for (long rest = take(groupStart); rest != 0; rest &= rest - 1) {
          int vertex = groupStart + Long.numberOfTrailingZeros(rest);
          outbox.add(vertex, wordOf(vertex));
        }
      }
    }
  }

  /**
   * Returns which vertices have mail in the group that starts at an id, and forgets that they do.
   */
  long take(int firstVertex) {
    CombineBuffer combined = combineds[firstVertex >>> slices.shift()];
    if (combined == null) {
      return 0;
    }
    int group = combined.slotOf(firstVertex) >>> 6;
    long bits = combined.present[group];
    combined.present[group] = 0;
    return bits;
  }

  /** Returns the same, and forgets nothing. */
  public long peek(int firstVertex) {
    CombineBuffer combined = combineds[firstVertex >>> slices.shift()];
    return combined == null ? 0 : combined.present[combined.slotOf(firstVertex) >>> 6];
  }

  /** Copies the words of some vertices of a group to their places in the group. */
  void copy(int groupStart, long vertices, long[] into) {
    CombineBuffer combined = requireNonNull(combineds[groupStart >>> slices.shift()]);
    int slot = combined.slotOf(groupStart);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      into[place] = combined.words[slot + place];
    }
  }

  long wordOf(int vertex) {
    CombineBuffer combined = requireNonNull(combineds[vertex >>> slices.shift()]);
    return combined.words[combined.slotOf(vertex)];
  }

  long[] listAround(int vertex) {
    return lists[vertex >>> slices.shift()];
  }
}
