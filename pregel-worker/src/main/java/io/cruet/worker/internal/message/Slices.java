package io.cruet.worker.internal.message;

import org.jspecify.annotations.Nullable;

/**
 * The ids cut into equal slices, the unit in which messages are buffered, locked, indexed and
 * received. A partition reads the slices that its range touches, so the layout of a row does not
 * depend on where ranges end. A slice is small enough for its messages to be combined within a
 * core's cache.
 */
public record Slices(int shift, int count) {
  /**
   * A slice has at least 4,096 ids, so that no two slices share a word of a bitmap that has a bit
   * for each 64 vertices.
   */
  private static final int MIN_SHIFT = 12;

  private static final int USUAL_COUNT = 128;

  public static Slices of(int vertices, int partitions) {
    int most = Math.max(USUAL_COUNT, 4 * partitions);
    int shift = MIN_SHIFT;
    while ((vertices - 1) >>> shift >= most) {
      shift++;
    }
    return new Slices(shift, ((vertices - 1) >>> shift) + 1);
  }

  /** Returns slices of the same size that reach up to an id. */
  public Slices covering(int idLimit) {
    return new Slices(shift, Math.max(count, ((idLimit - 1) >>> shift) + 1));
  }

  int size() {
    return 1 << shift;
  }

  public int start(int slice) {
    return slice << shift;
  }

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slices that && shift == that.shift && count == that.count;
  }

  @Override
  public int hashCode() {
    return 31 * shift + count;
  }
}
