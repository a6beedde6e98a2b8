package io.cruet.worker.internal.message;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;
import static java.util.Objects.requireNonNull;

import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.worker.internal.route.GatherWindow;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The loops that call a combiner or an edge function. Each program gets a {@link FreshCopies copy}
 * of this class.
 */
final class ProgramMessageLoops extends MessageLoops {
  /**
   * Below this many messages, the end of a vertex's loop is mispredicted at a greater cost than the
   * loop's.
   */
  private static final int SHORT_LIST = 8;

  private final @Nullable LongCombiner longs;
  private final @Nullable DoubleCombiner doubles;
  private final @Nullable LongEdgeFunction longEdges;
  private final @Nullable DoubleEdgeFunction doubleEdges;

  ProgramMessageLoops(boolean ofDoubles, Optional<?> combiner, Optional<?> edgeFunction) {
    super(combiner.isPresent(), edgeFunction.isPresent());
    this.longs = ofDoubles ? null : (LongCombiner) combiner.orElse(null);
    this.doubles = ofDoubles ? (DoubleCombiner) combiner.orElse(null) : null;
    this.longEdges = ofDoubles ? null : (LongEdgeFunction) edgeFunction.orElse(null);
    this.doubleEdges = ofDoubles ? (DoubleEdgeFunction) edgeFunction.orElse(null) : null;
  }

  @Override
  public long combine(long a, long b) {
    return doubles != null
        ? doubleToRawLongBits(doubles.combine(longBitsToDouble(a), longBitsToDouble(b)))
        : requireNonNull(longs).combine(a, b);
  }

  @Override
  public long alongEdge(long word, double weight) {
    if (doubleEdges != null) {
      return doubleToRawLongBits(doubleEdges.apply(longBitsToDouble(word), weight));
    }
    return longEdges != null ? longEdges.apply(word, weight) : word;
  }

  @Override
  public void alongEdges(long[] words, double[] weights, int count) {
    for (int i = 0; i < count; i++) {
      words[i] = alongEdge(words[i], weights[i]);
    }
  }

  @Override
  public void push(
      long[] words, long[] starts, long[] ends, int count, EdgeCursor edges, Outbox outbox) {
    for (int sender = 0; sender < count; sender++) {
      long word = words[sender];
      for (long offset = starts[sender];
          offset < ends[sender];
          offset += edges.to() - edges.from()) {
        edges.moveToRun(offset, (int) (ends[sender] - offset));
        int[] targets = edges.neighbors();

        for (int i = edges.from(), to = edges.to(); i < to; i++) {
          outbox.add(targets[i], usesEdges() ? alongEdge(word, edges.weight(i)) : word);
        }
      }
    }
  }

  @Override
  void fold(long[] pairs, int length, CombineBuffer combined) {
    long[] words = combined.words;
    for (int i = 0; i < length; i += 2) {
      int slot = combined.slotOf(pairs[i]);
      words[slot] = combined.mark(slot) ? pairs[i + 1] : combine(words[slot], pairs[i + 1]);
    }
  }

  @Override
  void fold(CombineBuffer from, int group, long vertices, CombineBuffer combined) {
    long had = combined.markAll(group, vertices);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int slot = group << 6 | Long.numberOfTrailingZeros(rest);
      combined.words[slot] =
          (had & rest & -rest) == 0
              ? from.words[slot]
              : combine(combined.words[slot], from.words[slot]);
    }
  }

  @Override
  public long fold(
      GatherWindow window, OffsetCursor offsets, int first, int last, long[] totals, long filled) {
    if (filled == 0 && window.indexOf(window.end) < SHORT_LIST * (last - first)) {
      return foldShortLists(window, offsets, first, last, totals);
    }
    long[] messages = window.messages;
    long result = filled;
    int from = 0;
    for (int vertex = first; vertex < last; vertex++) {
      int to = window.indexOf(Math.min(offsets.start(vertex + 1), window.end));
      if (from < to) {
        long total = (result & 1L << vertex) == 0 ? messages[from++] : totals[vertex & 63];
        totals[vertex & 63] = fold(total, messages, from, to);
        result |= 1L << vertex;
        from = to;
      }
    }
    return result;
  }

  /**
   * The same with no branch that depends on a degree. Each total starts as its vertex's first
   * message. One loop then runs over all the other messages, and learns from a mark where the next
   * vertex's begin.
   */
  private long foldShortLists(
      GatherWindow window, OffsetCursor offsets, int first, int last, long[] totals) {
    long[] messages = window.messages;
    int[] marks = window.marks;
    long result = 0;
    int from = 0;
    int firsts = 0;
    for (int vertex = first; vertex < last; vertex++) {
      int to = window.indexOf(Math.min(offsets.start(vertex + 1), window.end));
      int any = (from - to) >>> 31;
      totals[vertex & 63] = messages[from];
      marks[from - firsts] = (firsts + 1) << 6 | (vertex & 63);
      result |= (long) any << vertex;
      firsts += any;
      from = to;
    }
    int mark = 0;
    for (int i = 0; i < from - firsts; i++) {
      mark = Math.max(mark, marks[i]);
      totals[mark & 63] = combine(totals[mark & 63], messages[i + (mark >>> 6)]);
    }
    Arrays.fill(marks, 0, from - firsts + 1, 0);
    return result;
  }

  /**
   * This is the engine's hottest loop, so it keeps a running total in the right kind of register.
   */
  private long fold(long total, long[] messages, int from, int to) {
    if (doubles != null) {
      double result = longBitsToDouble(total);
      for (int i = from; i < to; i++) {
        result = doubles.combine(result, longBitsToDouble(messages[i]));
      }
      return doubleToRawLongBits(result);
    }
    long result = total;
    for (int i = from; i < to; i++) {
      result = requireNonNull(longs).combine(result, messages[i]);
    }
    return result;
  }

  @Override
  public void fold(
      GatherWindow window, short[] owners, int base, long[] totals, boolean[] reached) {
    long[] messages = window.messages;
    for (int i = 0, count = window.indexOf(window.end); i < count; i++) {
      int vertex = base + (owners[window.edgeOf(i)] & 0xFFFF);
      if (reached[vertex]) {
        totals[vertex] = combine(totals[vertex], messages[i]);
      } else {
        totals[vertex] = messages[i];
        reached[vertex] = true;
      }
    }
  }
}
