package io.cruet.protocol.internal;

/** The vertex ids from {@code start} up to {@code end}. */
public record Range(int start, int end) {
  public int size() {
    return end - start;
  }
}
