package io.cruet.api.internal;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable list of ids whose {@code contains} is quick, as every vertex may ask it. */
public final class IdList extends AbstractList<Long> {
  private final long[] ids;
  private final long[] sorted;

  /** Reads ids with commas between them. */
  public IdList(String text) {
    this.ids = Stream.of(text.split(",", -1)).mapToLong(Long::parseLong).toArray();
    this.sorted = LongStream.of(ids).sorted().toArray();
  }

  @Override
  public Long get(int index) {
    return ids[index];
  }

  @Override
  public int size() {
    return ids.length;
  }

  @Override
  public boolean contains(@Nullable Object id) {
    return id instanceof Long number
        && number >= sorted[0]
        && number <= sorted[sorted.length - 1]
        && Arrays.binarySearch(sorted, number) >= 0;
  }
}
