package io.cruet.worker.internal.message;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;
import static java.util.Objects.requireNonNull;

import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongEdgeFunction;
import io.cruet.graph.internal.storage.layout.EdgeReader;
import io.cruet.graph.internal.storage.layout.OffsetCursor;
import io.cruet.graph.internal.storage.layout.WeightType;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleToLongFunction;
import org.jspecify.annotations.Nullable;

/** The loops that call a combiner or an edge function. Each program gets a copy of this class. */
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
  void deliver(MessageBatch batch, Inbox inbox) {
    long[] words = inbox.buffer.words;
    long[] present = inbox.buffer.present;
    int[] listed = inbox.active.ids;
    int count = inbox.active.size;
    int base = inbox.buffer.base;
    for (int i = 0; i < batch.size; i++) {
      int slot = batch.targets[i] - base;
      if ((present[slot >>> 6] & 1L << slot) == 0) {
        present[slot >>> 6] |= 1L << slot;
        words[slot] = batch.words[i];
        listed[count++] = slot + base;
      } else {
        words[slot] = combine(words[slot], batch.words[i]);
      }
    }
    inbox.active.size = count;
  }

  @Override
  void pickImproving(SenderList senders, EdgeReader edges, Inbox inbox, MessageBatch batch) {
    long[] best = inbox.buffer.words;
    int base = inbox.buffer.base;
    int start = inbox.span.start();
    int end = inbox.span.end();
    WeightType<Object> type = edges.weightType();
    int count = 0;
    int sender = senders.next;
    while (sender < senders.size && count < MessageBatch.CAPACITY / 2) {
      long at = senders.starts[sender];
      long stop = senders.ends[sender];
      int length = Math.min(edges.runLength(at, stop), MessageBatch.CAPACITY / 2);
      if (length > 0) {
        long word = senders.words[sender];
        int[] targets = edges.neighborBlock(at);
        int from = edges.neighborIndex(at);
        Object weights = type == null ? targets : edges.weightBlock(at);
        int toWeight = edges.weightIndex(at) - from;
        for (int i = from; i < from + length; i++) {
          long message = alongEdge(word, type == null ? 1 : type.get(weights, i + toWeight));
          int target = targets[i];
          if (target < start || target >= end || beats(message, best[target - base])) {
            batch.targets[count] = target;
            batch.words[count++] = message;
          }
        }
      }
      if (at + length == stop) {
        sender++;
      } else {
        senders.starts[sender] = at + length;
      }
    }
    senders.next = sender;
    batch.size = count;
  }

  @Override
  void offer(MessageBatch batch, PriorityInbox queue, DoubleToLongFunction priority) {
    for (int i = 0; i < batch.size; i++) {
      if (queue.owns(batch.targets[i])) {
        offer(batch.targets[i], batch.words[i], queue, priority);
      } else {
        queue.forward(batch.targets[i], batch.words[i]);
      }
    }
  }

  @Override
  void offer(long[] pairs, int length, PriorityInbox queue, DoubleToLongFunction priority) {
    for (int i = 0; i < length; i += 2) {
      offer((int) pairs[i], pairs[i + 1], queue, priority);
    }
  }

  private void offer(int target, long message, PriorityInbox queue, DoubleToLongFunction priority) {
    if (beats(message, queue.inbox.wordOf(target))) {
      queue.improve(target, message, priority.applyAsLong(toNumber(message)));
    }
  }

  /** Returns whether the combiner prefers a message to the best so far. */
  private boolean beats(long message, long best) {
    return doubles == DoubleCombiner.MIN
        ? longBitsToDouble(message) < longBitsToDouble(best)
        : combine(best, message) != best;
  }

  @Override
  public double toNumber(long word) {
    return doubles != null ? longBitsToDouble(word) : (double) word;
  }

  @Override
  public long pull(
      long[] words,
      int[] neighbors,
      int from,
      OffsetCursor offsets,
      int first,
      int last,
      long[] totals) {
    long filled = 0;
    int edge = from;
    int toIndex = from - (int) offsets.start(first);
    for (int vertex = first; vertex < last; vertex++) {
      int end = (int) offsets.start(vertex + 1) + toIndex;
      if (edge < end) {
        totals[vertex & 63] = pull(words, neighbors, edge, end);
        filled |= 1L << vertex;
        edge = end;
      }
    }
    return filled;
  }

  /**
   * This is the engine's hottest loop, so it keeps a running total in the right kind of register.
   */
  private long pull(long[] words, int[] neighbors, int from, int to) {
    long total = words[neighbors[from]];
    if (doubles != null) {
      double number = longBitsToDouble(total);
      for (int i = from + 1; i < to; i++) {
        number = doubles.combine(number, longBitsToDouble(words[neighbors[i]]));
      }
      return doubleToRawLongBits(number);
    }
    for (int i = from + 1; i < to; i++) {
      total = requireNonNull(longs).combine(total, words[neighbors[i]]);
    }
    return total;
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
  void fold(CombineBuffer from, int group, long vertices, CombineBuffer into) {
    int shift = from.base - into.base;
    long had = into.markAll(group + (shift >> 6), vertices);
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int slot = group << 6 | Long.numberOfTrailingZeros(rest);
      into.words[slot + shift] =
          (had & rest & -rest) == 0
              ? from.words[slot]
              : combine(into.words[slot + shift], from.words[slot]);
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
   * Folds a window with no branch that depends on a degree. Each total starts as its vertex's first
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

  /** Combines some consecutive messages into a total. */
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
