package io.cruet.protocol.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of a program's aggregators and globals. Numbers are held as 64-bit words and objects
 * as Kryo bytes, each list in declaration order.
 */
public record AggregatorValues(List<Long> words, List<byte[]> objects) {
  public static final AggregatorValues NONE = new AggregatorValues(List.of(), List.of());

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AggregatorValues that
        && words.equals(that.words)
        && objects.equals(that.objects);
  }

  @Override
  public int hashCode() {
    return words.hashCode();
  }
}
