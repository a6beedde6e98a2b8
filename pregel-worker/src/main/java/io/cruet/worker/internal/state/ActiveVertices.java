package io.cruet.worker.internal.state;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The vertices of a partition that may have to run in the next superstep, because they are awake or
 * have a message. Each is either in a list of ids, which suits a few, or in a marked group of 64,
 * which suits many. A vertex that is named twice, or needlessly, does no harm.
 *
 * <p>Threads may mark groups at once if they keep to different runs of 4,096 ids. All else is for
 * one thread at a time.
 */
public final class ActiveVertices {
  /** The list, of which the first {@link #size} are in use. The hot loops fill it directly. */
  public int[] ids = new int[1 << 10];

  public int size;

  /** A bit for each group. */
  private final long[] groups;

  /** Spares a superstep that has only the list a scan of the marks. */
  private boolean anyMarked;

  private final int base;

  public ActiveVertices(VertexSpan span) {
    this.base = span.base();
    this.groups = new long[(span.groups() + 63) >>> 6];
  }

  public void add(int id) {
    if (size == ids.length) {
      reserve(1);
    }
    ids[size++] = id;
  }

  /** Makes room in the list for that many more. */
  public void reserve(int count) {
    if (ids.length - size < count) {
      ids = Arrays.copyOf(ids, size + Math.max(size, count));
    }
  }

  public void markGroup(int group) {
    markGroups(group >>> 6, 1L << group);
  }

  /** Marks some of the 64 groups that share a word of the bitmap. */
  public void markGroups(int word, long bits) {
    groups[word] |= bits;
    if (!anyMarked) {
      anyMarked = true;
    }
  }

  /** Returns the number of words in the bitmap of groups. */
  public int words() {
    return groups.length;
  }

  public long markedGroups(int word) {
    return groups[word];
  }

  /** Replaces the marks in one word of the bitmap. */
  public void setMarkedGroups(int word, long bits) {
    groups[word] = 0;
    markGroups(word, bits);
  }

  public int countMarkedGroups() {
    int count = 0;
    for (int word = 0; anyMarked && word < groups.length; word++) {
      count += Long.bitCount(groups[word]);
    }
    return count;
  }

  /** Visits the marked groups in order. */
  public void forEachMarkedGroup(IntConsumer visitor) {
    for (int word = 0; anyMarked && word < groups.length; word++) {
      for (long rest = groups[word]; rest != 0; rest &= rest - 1) {
        visitor.accept(word << 6 | Long.numberOfTrailingZeros(rest));
      }
    }
  }

  public void clearMarks() {
    if (anyMarked) {
      Arrays.fill(groups, 0);
      anyMarked = false;
    }
  }

  /** Marks the group of each listed vertex, and empties the list. */
  public void markListed() {
    for (int i = 0; i < size; i++) {
      markGroup((ids[i] - base) >>> 6);
    }
    size = 0;
  }

  /**
   * Lists the vertices of the marked groups that are awake or have a message, and clears the marks.
   */
  public void listMarked(long[] awake, long[] withMessage) {
    if (anyMarked) {
      markListed();
      forEachMarkedGroup(
          group -> {
            for (long rest = awake[group] | withMessage[group]; rest != 0; rest &= rest - 1) {
              add(base + (group << 6 | Long.numberOfTrailingZeros(rest)));
            }
          });
      clearMarks();
    }
  }
}
