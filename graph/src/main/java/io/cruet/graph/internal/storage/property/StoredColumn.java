package io.cruet.graph.internal.storage.property;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import org.jspecify.annotations.Nullable;

/**
 * A property's two mapped regions, of words and of text. They are valid until their {@link
 * PropertySnapshot} is closed.
 */
public record StoredColumn(
    PropertyInfo info,
    Region<long[]> words,
    Region<byte[]> text,
    Mapping<long[]> wordMapping,
    Mapping<byte[]> textMapping) {
  /** Reads one word from the store. */
  public long wordAt(long index) {
    long[] word = new long[1];
    wordMapping.read(index, word, 0, 1);
    return word[0];
  }

  /** Returns a word's value as users see it. */
  public @Nullable Object valueOf(long word, NameCursor names) {
    return PropertyEncoding.isAbsent(info.type(), word)
        ? null
        : switch (info.type()) {
          case LONG -> Long.valueOf(word);
          case DOUBLE -> Double.valueOf(Double.longBitsToDouble(word));
          case TEXT -> PropertyEncoding.text(textMapping, word);
          case VERTEX -> names.nameOf((int) word);
        };
  }

  /** Throws unless the column holds numbers or vertex ids. */
  public StoredColumn checkNumeric() {
    if (info.type() == PropertyType.TEXT) {
      throw mismatch("numbers");
    }
    return this;
  }

  /**
   * Throws unless the column is on edges (if {@code edges} is true) or on vertices (if it is
   * false).
   */
  public StoredColumn checkOn(boolean edges) {
    if (info.onEdges() != edges) {
      throw mismatch(edges ? "values on edges" : "values on vertices");
    }
    return this;
  }

  public BadInputException mismatch(String wanted) {
    return new BadInputException(
        "the property "
            + Quoting.of(info.name())
            + " is of the type "
            + PropertyEncoding.nameOf(info.type())
            + ", on "
            + (info.onEdges() ? "edges" : "vertices")
            + ", and this needs "
            + wanted);
  }
}
