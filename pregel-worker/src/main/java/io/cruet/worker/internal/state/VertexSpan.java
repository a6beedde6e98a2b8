package io.cruet.worker.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * A partition's range, and how its arrays are indexed. A vertex's <em>slot</em> is its id less a
 * base that is a multiple of 4,096, so that its bitmaps line up with those of other partitions. A
 * <em>group</em> is the 64 slots of one bitmap word.
 */
public record VertexSpan(int start, int end) {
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

  /** Returns a group's first vertex in the range. */
  public int first(int group) {
    return Math.max(start, base() + (group << 6));
  }

  /** Returns the id after a group's last vertex in the range. */
  public int last(int group) {
    return Math.min(end, base() + (group << 6) + 64);
  }

  /** Returns the bits of a group that stand for vertices in the range. */
  public long members(int group) {
    return bits(first(group), last(group));
  }

  /** Returns the bits for the ids from {@code first} up to {@code last}, which lie in one group. */
  public static long bits(int first, int last) {
    return (-1L >>> (Long.SIZE - (last - first))) << first;
  }

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VertexSpan that && start == that.start && end == that.end;
  }

  @Override
  public int hashCode() {
    return 31 * start + end;
  }
}
