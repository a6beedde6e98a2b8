package io.cruet.protocol.internal;

import org.jspecify.annotations.Nullable;

/** The vertex ids from {@code start}, inclusive, to {@code end}, exclusive. */
public record IdRange(int start, int end) {
  public int size() {
    return end - start;
  }

  public boolean contains(int id) {
    return id >= start && id < end;
  }

  public boolean overlaps(IdRange other) {
    return Math.max(start, other.start) < Math.min(end, other.end);
  }

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IdRange that && start == that.start && end == that.end;
  }

  @Override
  public int hashCode() {
    return 31 * start + end;
  }
}
