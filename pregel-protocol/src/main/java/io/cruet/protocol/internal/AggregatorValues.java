package io.cruet.protocol.internal;

import java.util.List;

/**
 * A program's aggregators and globals, each kind in the order of its declaration: numbers as words,
 * and objects as Kryo's bytes.
 */
public record AggregatorValues(List<Long> words, List<byte[]> objects) {
  public static final AggregatorValues NONE = new AggregatorValues(List.of(), List.of());
}
