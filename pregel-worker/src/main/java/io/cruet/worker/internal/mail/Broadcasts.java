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

  public Broadcasts(Span span, Direction direction) {
    this.span = span;
    this.direction = direction;
    this.words = new long[span.slots()];
    this.senders = new long[span.groups()];
  }

  /** Records a broadcast, or returns false if this vertex has made one already. */
  public boolean add(int slot, long word) {
    long bits = senders[slot >>> 6];
    if ((bits & 1L << slot) != 0) {
      return false;
    }
    senders[slot >>> 6] = bits | 1L << slot;
    words[slot] = word;
    return true;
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
