package io.cruet.graph.internal.storage.property;

import io.cruet.graph.PropertyInfo;
import io.cruet.store.Mapping;

/** A column that is about to be published, and how to fill its regions. */
public record PendingColumn(PropertyInfo info, long textBytes, Filler filler) {
  /** Writes a word for each vertex or edge, and the text that they point at. */
  public interface Filler {
    void fill(Mapping<long[]> words, Mapping<byte[]> text);
  }
}
