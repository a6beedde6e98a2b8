package io.cruet.worker.internal.mail;

import io.cruet.graph.internal.layout.Direction;

/**
 * What a partition's vertices broadcast in one direction in this superstep: one word for each
 * sender, whatever its degree. Threads may add at once if they keep to different groups.
 */
public final class Broadcasts {
  final Span span;
  final Direction direction;
  final long[] words;
  final long[] senders;

  public Broadcasts(Span span, Direction direction, WordArrays arrays) {
    this.span = span;
    this.direction = direction;
    this.words = arrays.take(span.slots());
    this.senders = new long[span.groups()];
  }

  /** Records the broadcasts of the group that starts at an id: who sent, and by place, what. */
  public void put(int groupStart, long sent, long[] sentWords) {
    int slot = groupStart - span.base();
    senders[slot >>> 6] = sent;
    if (sent == -1) {
      System.arraycopy(sentWords, 0, words, slot, 64);
    } else {
      for (long rest = sent; rest != 0; rest &= rest - 1) {
        int place = Long.numberOfTrailingZeros(rest);
        words[slot + place] = sentWords[place];
      }
    }
  }

  /** Turns a group's broadcasts into mail along their edges, and forgets them. */
  public void push(int group, Outbox outbox) {
    long bits = senders[group];
    if (bits != 0) {
      senders[group] = 0;
      for (int base = span.base(); bits != 0; bits &= bits - 1) {
        int slot = group << 6 | Long.numberOfTrailingZeros(bits);
        outbox.push(base + slot, direction, words[slot]);
      }
    }
  }
}
