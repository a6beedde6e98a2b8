package io.cruet.protocol.internal.serialization;

import com.esotericsoftware.kryo.io.Output;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes the parts of flat objects, for {@link FlatInput} to read. {@link FlatCodec} finds these
 * methods by their parameter types. The output must be one that grows an array, and has no stream.
 *
 * <p>Numbers have a fixed width. A short Latin-1 string is its length in one byte, and a byte for
 * each character. Any other string is a marker, its length as an int, and one or two bytes for each
 * char. Unlike UTF-8, that keeps unpaired surrogates.
 */
final class FlatOutput {
  static final int LONG_LATIN1 = 0xFE;
  static final int UTF16 = 0xFF;

  private FlatOutput() {}

  static boolean writePresence(Output out, @Nullable Object component) {
    write(out, component != null);
    return component != null;
  }

  static void write(Output out, boolean value) {
    out.writeBoolean(value);
  }

  static void write(Output out, byte value) {
    out.writeByte(value);
  }

  static void write(Output out, short value) {
    out.writeShort(value);
  }

  static void write(Output out, char value) {
    out.writeChar(value);
  }

  static void write(Output out, int value) {
    int start = reserve(out, Integer.BYTES);
    FlatInput.INTS.set(out.getBuffer(), start, value);
  }

  static void write(Output out, long value) {
    int start = reserve(out, Long.BYTES);
    FlatInput.LONGS.set(out.getBuffer(), start, value);
  }

  static void write(Output out, float value) {
    write(out, Float.floatToRawIntBits(value));
  }

  static void write(Output out, double value) {
    write(out, Double.doubleToRawLongBits(value));
  }

  static void write(Output out, UUID value) {
    write(out, value.getMostSignificantBits());
    write(out, value.getLeastSignificantBits());
  }

  @SuppressWarnings("EnumOrdinal") // The writer and the reader have the same class.
  static void write(Output out, Enum<?> value) {
    out.writeChar((char) value.ordinal());
  }

  static void write(Output out, String value) {
    int start = out.position();
    int length = value.length();
    if (length < LONG_LATIN1) {
      out.writeByte(length);
    } else {
      out.writeByte(LONG_LATIN1);
      write(out, length);
    }
    int first = reserve(out, length);
    byte[] bytes = out.getBuffer();
    int allBits = 0;
    for (int i = 0; i < length; i++) {
      char c = value.charAt(i);
      bytes[first + i] = (byte) c;
      allBits |= c;
    }
    if (allBits > 0xFF) {
      out.setPosition(start);
      writeUtf16(out, value);
    }
  }

  private static void writeUtf16(Output out, String value) {
    out.writeByte(UTF16);
    write(out, value.length());
    out.writeChars(value.toCharArray(), 0, value.length());
  }

  /** Moves past some bytes that the caller will fill, and returns the offset of the first. */
  private static int reserve(Output out, int count) {
    int start = out.position();
    if (out.getBuffer().length - start >= count) {
      out.setPosition(start + count);
    } else {
      out.writeBytes(new byte[count]);
    }
    return start;
  }
}
