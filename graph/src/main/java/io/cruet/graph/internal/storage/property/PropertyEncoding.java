package io.cruet.graph.internal.storage.property;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyType;
import io.cruet.store.Mapping;
import java.util.Locale;

/**
 * How a property's value is encoded in a 64-bit word. Text is stored in a separate region, and the
 * word holds its offset and length.
 */
public final class PropertyEncoding {
  public static final int MAX_TEXT_BYTES = (1 << 20) - 1;

  private static final int START_SHIFT = 21;

  private PropertyEncoding() {}

  /** Returns the word that stands for no value. */
  public static long absent(PropertyType type) {
    return switch (type) {
      case LONG, VERTEX -> Long.MIN_VALUE;
      case DOUBLE -> Double.doubleToRawLongBits(Double.NaN);
      case TEXT -> 0;
    };
  }

  public static boolean isAbsent(PropertyType type, long word) {
    return type == PropertyType.DOUBLE
        ? Double.isNaN(Double.longBitsToDouble(word))
        : type == PropertyType.VERTEX ? word < 0 : word == absent(type);
  }

  /** Returns a long or double value as a double, or NaN if there is no value. */
  public static double asDouble(PropertyType type, long word) {
    return type == PropertyType.DOUBLE
        ? Double.longBitsToDouble(word)
        : isAbsent(type, word) ? Double.NaN : (double) word;
  }

  public static long ofText(long start, int length) {
    if (length > MAX_TEXT_BYTES) {
      throw new BadInputException(
          "a property's text has " + length + " bytes, and the limit is " + MAX_TEXT_BYTES);
    }
    return start << START_SHIFT | (long) length << 1 | 1;
  }

  /** Returns the word for the same text after its offset has grown by {@code bytes}. */
  public static long moved(long word, long bytes) {
    return word == 0 ? 0 : word + (bytes << START_SHIFT);
  }

  public static long startOf(long word) {
    return word >>> START_SHIFT;
  }

  public static int lengthOf(long word) {
    return (int) (word >>> 1) & MAX_TEXT_BYTES;
  }

  /** Reads the text that a word points at. */
  public static String text(Mapping<byte[]> bytes, long word) {
    byte[] text = new byte[lengthOf(word)];
    bytes.read(startOf(word), text, 0, text.length);
    return new String(text, UTF_8);
  }

  /** Returns a type as messages and files spell it. */
  public static String nameOf(PropertyType type) {
    return type.name().toLowerCase(Locale.ROOT);
  }
}
