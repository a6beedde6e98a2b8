package io.cruet.protocol.internal;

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
}
