package io.cruet.worker.internal.message;

import org.jspecify.annotations.Nullable;

/**
 * The ids cut into equal slices, the unit in which mail is binned, locked, indexed and received. A
 * partition's column of the matrix is the slices that its range touches, so mail does not depend on
 * where ranges end. A slice is small enough for its mail to be combined within a core's cache.
 */
public record Slices(int shift, int count) {
  /** A slice has whole words in a bitmap of bitmap words, so no two slices share one. */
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
