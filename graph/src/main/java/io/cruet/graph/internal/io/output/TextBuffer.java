package io.cruet.graph.internal.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One thread's growing text in UTF-8. It spells numbers straight into its bytes. */
public final class TextBuffer {
  /** No number takes more bytes than this while it is being spelled. */
  private static final int NUMBER_BYTES = 32;

  private static final int DOUBLE_DIGITS = 17;
  private static final long SMALLEST_OF_17_DIGITS = 10_000_000_000_000_000L;
  private static final int EIGHT_DIGITS = 100_000_000;

  // Eight characters in a word, the first in the lowest byte.
  private static final long ZEROS = 0x3030303030303030L;
  private static final long INFINITY = 0x7974696E69666E49L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final ShortestDecimal decimal = new ShortestDecimal();
  private byte[] bytes = new byte[1 << 10];
  private int size;

  /** Makes sure that so many more bytes fit. */
  private void reserve(int count) {
    if (count > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, count), 2 * bytes.length));
    }
  }

  /** Appends an ASCII character. */
  public void append(char ascii) {
    reserve(1);
    bytes[size++] = (byte) ascii;
  }

  public void append(CharSequence text) {
    byte[] encoded = text.toString().getBytes(UTF_8);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, size, encoded.length);
    size += encoded.length;
  }

  public void appendLong(long value) {
    if (value >= 0 && value < EIGHT_DIGITS) {
      long digits = digitsOf(value);
      int zeros = Long.numberOfTrailingZeros(digits | 1L << 56) >>> 3;
      appendWord((digits | ZEROS) >>> (8 * zeros), Long.BYTES - zeros);
    } else if (value > 0) {
      appendLong(value / EIGHT_DIGITS);
      appendWord(digitsOf(value % EIGHT_DIGITS) | ZEROS, Long.BYTES);
    } else {
      append(Long.toString(value));
    }
  }

  /** Appends the first characters of a word. */
  private void appendWord(long characters, int count) {
    reserve(Long.BYTES);
    LONGS.set(bytes, size, characters);
    size += count;
  }

  /** Returns a number's eight digits, the first in the lowest byte, by halving it three times. */
  private static long digitsOf(long value) {
    long upper = value / 10_000;
    long fours = upper | (value - 10_000 * upper) << 32;
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F0000007FL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
    return tens | (twos - 10 * tens) << 8;
  }

  /** Appends a number just as {@link CellFormatter#appendDouble} spells it. */
  public void appendDouble(double value) {
    double magnitude = Math.abs(value);
    if (value == Double.POSITIVE_INFINITY) {
      appendWord(INFINITY, Long.BYTES);
    } else if (CellFormatter.isWhole(value)) {
      appendLong((long) value);
    } else if (magnitude > Double.MIN_NORMAL && magnitude <= Double.MAX_VALUE) {
      reserve(NUMBER_BYTES);
      bytes[size] = '-';
      size += value < 0 ? 1 : 0;
      long digits = decimal.digits(magnitude);
      int missing = (int) ((digits - SMALLEST_OF_17_DIGITS) >>> 63);
      appendDecimal(digits * (1 + 9 * missing), decimal.exponent() + DOUBLE_DIGITS - 1 - missing);
    } else {
      append(CellFormatter.show(value));
    }
  }

  /** Lays out 17 digits as {@link Double#toString} does, given the first one's power of ten. */
  private void appendDecimal(long digits, int power) {
    boolean scientific = power < -3 || power >= 7;
    int shown = scientific ? 0 : power;
    long upper = digits / EIGHT_DIGITS;
    long first = upper / EIGHT_DIGITS;
    long middle = digitsOf(upper - first * EIGHT_DIGITS);
    long last = digitsOf(digits - upper * EIGHT_DIGITS);
    int trailingZeros = Long.numberOfLeadingZeros(last) >>> 3;
    trailingZeros += (trailingZeros >>> 3) * (Long.numberOfLeadingZeros(middle) >>> 3);

    // The digits start one place late, and those before the point are then moved back.
    int at = size + 1 + Math.max(0, -shown);
    int whole = 1 + Math.max(0, shown);
    LONGS.set(bytes, size, ZEROS);
    bytes[at] = (byte) ('0' + first);
    LONGS.set(bytes, at + 1, middle | ZEROS);
    LONGS.set(bytes, at + 1 + Long.BYTES, last | ZEROS);
    System.arraycopy(bytes, size + 1, bytes, size, whole);
    bytes[size + whole] = '.';
    size = Math.max(size + whole + 2, at + DOUBLE_DIGITS - trailingZeros);
    if (scientific) {
      bytes[size] = 'E';
      bytes[size + 1] = '-';
      size += 1 + (power >>> 31);
      appendLong(Math.abs(power));
    }
  }

  /** Writes the text, and empties the buffer. */
  void drainTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
    size = 0;
  }
}
