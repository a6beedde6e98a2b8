package io.cruet.api.internal;

import java.util.AbstractList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of ids whose {@code contains} takes constant time, as every vertex may ask it.
 */
public final class IdList extends AbstractList<Long> {
  private final List<Long> ids;
  private final Set<Long> set;

  /** Reads ids with commas between them. */
  public IdList(String text) {
    this.ids = Stream.of(text.split(",", -1)).map(Long::valueOf).toList();
    this.set = Set.copyOf(ids);
  }

  @Override
  public Long get(int index) {
    return ids.get(index);
  }

  @Override
  public int size() {
    return ids.size();
  }

  @Override
  public boolean contains(@Nullable Object id) {
    return id != null && set.contains(id);
  }
}
