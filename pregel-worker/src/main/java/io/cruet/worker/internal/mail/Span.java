package io.cruet.worker.internal.mail;

/**
 * A partition's range, and how its arrays are indexed. A vertex's <em>slot</em> is its id less a
 * base that is a multiple of 4,096, so that its bitmaps line up with everyone else's. A
 * <em>group</em> is the 64 slots of one bitmap word.
 */
public record Span(int start, int end) {
  public int base() {
    return start & -4096;
  }

  public int slots() {
    return end - base();
  }

  public int firstGroup() {
    return (start - base()) >>> 6;
  }

  /** Returns the number after the last group. */
  public int groups() {
    return start == end ? firstGroup() : (slots() + 63) >>> 6;
  }

  /** Returns the bits of a group that stand for vertices in the range. */
  public long members(int group) {
    int first = base() + (group << 6);
    long fromStart = first < start ? -1L << start : -1L;
    return end - first < 64 ? fromStart & ~(-1L << end) : fromStart;
  }
}
