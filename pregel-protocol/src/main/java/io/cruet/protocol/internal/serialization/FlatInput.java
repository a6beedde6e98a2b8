package io.cruet.protocol.internal.serialization;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * A position in the bytes that {@link FlatOutput} has written. {@link FlatCodec} finds the method
 * for a type by its name: {@code read}, and the type's simple name with a capital.
 */
final class FlatInput {
  static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] bytes;
  private final ShortStringCache strings;
  private int position;

  FlatInput(byte[] bytes, int position, ShortStringCache strings) {
    this.bytes = bytes;
    this.position = position;
    this.strings = strings;
  }

  int position() {
    return position;
  }

  boolean readBoolean() {
    return readByte() != 0;
  }

  byte readByte() {
    return bytes[position++];
  }

  short readShort() {
    return (short) readChar();
  }

  char readChar() {
    int start = skip(Character.BYTES);
    return (char) ((bytes[start] & 0xFF) | bytes[start + 1] << Byte.SIZE);
  }

  int readInt() {
    return (int) INTS.get(bytes, skip(Integer.BYTES));
  }

  long readLong() {
    return (long) LONGS.get(bytes, skip(Long.BYTES));
  }

  float readFloat() {
    return Float.intBitsToFloat(readInt());
  }

  double readDouble() {
    return Double.longBitsToDouble(readLong());
  }

  UUID readUUID() {
    return new UUID(readLong(), readLong());
  }

  Object readEnum(Object[] constants) {
    return constants[readChar()];
  }

  String readString() {
    int header = readByte() & 0xFF;
    return header <= ShortStringCache.MAX_LENGTH
        ? strings.get(bytes, skip(header), header)
        : readOtherString(header);
  }

  private String readOtherString(int header) {
    int length = header < FlatOutput.LONG_LATIN1 ? header : readInt();
    if (header != FlatOutput.UTF16) {
      return new String(bytes, skip(length), length, StandardCharsets.ISO_8859_1);
    }
    char[] chars = new char[length];
    for (int i = 0; i < length; i++) {
      chars[i] = readChar();
    }
    return new String(chars);
  }

  /** Moves past some bytes, and returns the offset of the first. */
  private int skip(int count) {
    int start = position;
    position += count;
    return start;
  }
}
