package io.cruet.protocol.internal;

import java.util.List;

/**
 * The values of a program's aggregators and globals. Numbers are held as 64-bit words and objects
 * as Kryo bytes, each list in declaration order.
 */
public record AggregatorValues(List<Long> words, List<byte[]> objects) {
  public static final AggregatorValues NONE = new AggregatorValues(List.of(), List.of());
}
