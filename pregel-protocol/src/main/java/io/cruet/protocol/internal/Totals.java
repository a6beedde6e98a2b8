package io.cruet.protocol.internal;

import java.util.List;

/**
 * A program's aggregators and globals, each kind in the order of its declaration: numbers as words,
 * and objects as Kryo's bytes.
 */
public record Totals(List<Long> words, List<byte[]> objects) {
  public static final Totals NONE = new Totals(List.of(), List.of());
}
