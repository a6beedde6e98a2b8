package io.cruet.worker.internal.message;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.state.ArrayPool;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;

/**
 * What a partition's vertices broadcast in one direction in this superstep: one word for each
 * sender, whatever its degree. Threads may add at once if they keep to different groups.
 *
 * <p>The words outlast the superstep. Each write of them to the store is an <em>edition</em>,
 * numbered from 1. Each <em>page</em> of 512 words has a <em>stamp</em>, which is the edition in
 * which it last changed. A reader that holds an earlier edition needs only the pages with later
 * stamps.
 */
public final class BroadcastBuffer {
  public static final int PAGE_SHIFT = 9;

  public final VertexSpan span;
  public final Direction direction;
  public long[] words;
  public long[] senders;

  /** Each page's stamp, or an empty array if changes are not tracked. */
  public final long[] stamps;

  /** The edition that these words will be when they are next written to the store. */
  public long edition = 1;

  public BroadcastBuffer(VertexSpan span, Direction direction, ArrayPool arrays, boolean stamped) {
    this.span = span;
    this.direction = direction;
    this.words = arrays.take(span.slots());
    this.senders = new long[span.groups()];
    this.stamps = new long[stamped ? pagesOf(span) : 0];
  }

  public static int pagesOf(VertexSpan span) {
    return (span.slots() >>> PAGE_SHIFT) + 1;
  }

  /**
   * Records the broadcasts of the group that starts at an id. {@code sent} has a bit for each
   * sender, and {@code sentWords} is indexed by position in the group.
   */
  public void put(int groupStart, long sent, long[] sentWords) {
    int slot = groupStart - span.base();
    senders[slot >>> 6] |= sent;
    if (stamps.length > 0
        && stamps[slot >>> PAGE_SHIFT] != edition
        && differs(slot, sent, sentWords)) {
      stamps[slot >>> PAGE_SHIFT] = edition;
    }
    if (sent == -1) {
      System.arraycopy(sentWords, 0, words, slot, 64);
    } else {
      for (long rest = sent; rest != 0; rest &= rest - 1) {
        int place = Long.numberOfTrailingZeros(rest);
        words[slot + place] = sentWords[place];
      }
    }
  }

  /** Records one vertex's broadcast. */
  void put(int vertex, long word) {
    int slot = vertex - span.base();
    senders[slot >>> 6] |= 1L << slot;
    if (stamps.length > 0 && words[slot] != word) {
      stamps[slot >>> PAGE_SHIFT] = edition;
    }
    words[slot] = word;
  }

  private boolean differs(int slot, long sent, long[] sentWords) {
    for (long rest = sent; rest != 0; rest &= rest - 1) {
      int place = Long.numberOfTrailingZeros(rest);
      if (words[slot + place] != sentWords[place]) {
        return true;
      }
    }
    return false;
  }

  /** Turns a group's broadcasts into messages along their edges, and forgets them. */
  public void push(int group, Outbox outbox) {
    long bits = senders[group];
    if (bits != 0) {
      senders[group] = 0;
      for (int base = span.base(); bits != 0; bits &= bits - 1) {
        int slot = group << 6 | Long.numberOfTrailingZeros(bits);
        outbox.pusher(direction).add(base + slot, words[slot]);
      }
    }
  }

  /** Forgets who has sent. */
  public void clear() {
    Arrays.fill(senders, 0);
  }

  /**
   * Calls {@code copy}, on the pool's threads, for each run of wanted pages between the slots
   * {@code from} and {@code to}. It returns how many slots those runs have.
   */
  public static long forPages(
      ThreadPool pool, int from, int to, IntPredicate wanted, ThreadPool.RangeTask copy) {
    AtomicLong copied = new AtomicLong();
    pool.forCopy(
        to,
        (thread, pieceStart, pieceEnd) -> {
          for (int start = Math.max(from, pieceStart), end = start; start < pieceEnd; start = end) {
            boolean taken = wanted.test(start >>> PAGE_SHIFT);
            while (end < pieceEnd && wanted.test(end >>> PAGE_SHIFT) == taken) {
              end = Math.min(pieceEnd, ((end >>> PAGE_SHIFT) + 1) << PAGE_SHIFT);
            }
            if (taken) {
              copy.run(thread, start, end);
              copied.addAndGet(end - start);
            }
          }
        });
    return copied.get();
  }

  /** Moves a group's broadcasts to a list. */
  public void moveTo(SenderList list, int group) {
    for (long bits = senders[group]; bits != 0; bits &= bits - 1) {
      int slot = group << 6 | Long.numberOfTrailingZeros(bits);
      list.add(span.base() + slot, words[slot]);
    }
    senders[group] = 0;
  }
}
