package io.cruet.worker.internal.message;

import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;

/**
 * One word for each vertex that has a message, in a run of ids that starts at a multiple of 4,096.
 * Two levels of bitmap say which vertices those are, so that a visit costs in proportion to the
 * messages. One thread at a time uses each run of 4,096.
 */
public final class CombineBuffer {
  public long[] words;
  public final long[] present;

  /** A bit for each word of {@link #present} that may not be zero. */
  final long[] summary;

  /** The id of the vertex in slot 0. */
  final int base;

  private final AtomicBoolean claimed = new AtomicBoolean();

  CombineBuffer(int base, int slots, long[] words) {
    this.base = base;
    this.words = words;
    this.present = new long[(slots + 63) >>> 6];
    this.summary = new long[(present.length + 63) >>> 6];
  }

  int slotOf(long vertex) {
    return (int) vertex - base;
  }

  /** Notes that a slot has a message, and returns whether it had none before. */
  boolean mark(int slot) {
    long bits = present[slot >>> 6];
    if ((bits & 1L << slot) != 0) {
      return false;
    }
    present[slot >>> 6] = bits | 1L << slot;
    summary[slot >>> 12] |= 1L << (slot >>> 6);
    return true;
  }

  /**
   * Notes that some slots of a group have a message, and returns which of the group had one before.
   */
  long markAll(int group, long slots) {
    long had = present[group];
    present[group] = had | slots;
    summary[group >>> 6] |= 1L << group;
    return had;
  }

  /**
   * Moves the messages in the slots from {@code from} up to {@code to} to another buffer, and
   * combines them with those there.
   */
  void moveTo(CombineBuffer other, int from, int to, MessageLoops loops) {
    for (int i = 0; i < summary.length; i++) {
      for (long groups = summary[i]; groups != 0; groups &= groups - 1) {
        int group = i << 6 | Long.numberOfTrailingZeros(groups);
        int first = Math.max(from, group << 6);
        int last = Math.min(to, (group << 6) + 64);
        long moved = first < last ? present[group] & VertexSpan.bits(first, last) : 0;
        if (moved != 0) {
          loops.fold(this, group, moved, other);
          present[group] &= ~moved;
        }
        summary[i] &= present[group] == 0 ? ~(1L << group) : -1;
      }
    }
  }

  boolean isEmpty() {
    return LongStream.of(summary).allMatch(groups -> groups == 0);
  }

  /** Locks the buffer for the calling thread, or returns false if another thread has it. */
  boolean claim() {
    return claimed.compareAndSet(false, true);
  }

  void release() {
    claimed.setRelease(false);
  }

  /**
   * Visits the slots that have a message, in order. It covers the words of {@link #summary} from
   * {@code fromWord} up to {@code toWord}, each of which stands for 4,096 slots.
   */
  void forEach(int fromWord, int toWord, IntConsumer visitor) {
    for (int i = fromWord; i < toWord; i++) {
      for (long groups = summary[i]; groups != 0; groups &= groups - 1) {
        int group = i << 6 | Long.numberOfTrailingZeros(groups);
        for (long bits = present[group]; bits != 0; bits &= bits - 1) {
          visitor.accept(group << 6 | Long.numberOfTrailingZeros(bits));
        }
      }
    }
  }

  public int count() {
    int count = 0;
    for (long bits : present) {
      count += Long.bitCount(bits);
    }
    return count;
  }

  void clear() {
    Arrays.fill(present, 0);
    Arrays.fill(summary, 0);
  }
}
