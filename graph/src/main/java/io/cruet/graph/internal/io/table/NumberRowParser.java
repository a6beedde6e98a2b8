package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The fast path for numbers: rows of nothing but whole numbers, each followed by one separator or
 * the line's end. It reads eight digits at a time, and leaves any other row to the {@link
 * RowDecoder}.
 */
final class NumberRowParser implements FastRowParser {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Fewer digits than a double holds exactly. */
  private static final int MAX_DIGITS = 15;

  private final EdgeWriter writer;
  private final int width;
  private final boolean weighted;
  private final byte separator;
  private final byte otherSeparator;
  private final long[] numbers;

  NumberRowParser(EdgeWriter writer, TableLayout layout) {
    this.writer = writer;
    this.width = layout.width();
    this.weighted = layout.columns().weight() != ColumnRoles.NONE;
    this.separator = (byte) layout.separator().character();
    this.otherSeparator = layout.separator() == Separator.BLANKS ? (byte) '\t' : separator;
    this.numbers = new long[width];
  }

  @Override
  public int parseRows(LineBlock block) {
    int at = block.position();
    int rows = 0;
    for (; rows < ROWS_A_CALL && at < block.end(); rows++) {
      int next = readNumbers(block.text(), at);
      if (next < 0) {
        break;
      }
      int source = writer.key(numbers[0]);
      int target = writer.key(numbers[1]);
      if (weighted) {
        writer.edgeOfWholeWeight(source, target, numbers[2]);
      } else {
        writer.edge(source, target);
      }
      at = next;
    }
    block.skipTo(at, rows);
    return rows;
  }

  /** Fills {@link #numbers} and returns the start of the next line, or returns -1. */
  private int readNumbers(byte[] text, int start) {
    int at = start;
    for (int field = 0; ; field++) {
      long digits = (long) LONGS.get(text, at) ^ 0x3030303030303030L;
      long others = ((digits + 0x7676767676767676L) | digits) & 0x8080808080808080L;
      int length = Long.numberOfTrailingZeros(others) >>> 3;
      if (length == 0 || (text[at] == '0' && length > 1)) {
        return -1;
      }
      long value = valueOf(digits << (Long.SIZE - 8 * length));
      byte after = text[at + length];
      while (length >= Long.BYTES && length < MAX_DIGITS && after >= '0' && after <= '9') {
        value = value * 10 + (after - '0');
        after = text[at + ++length];
      }
      numbers[field] = value;
      at += length + 1;
      if (field == width - 1) {
        return FastRowParser.afterLineEnd(text, at - 1);
      } else if (after != separator && after != otherSeparator) {
        return -1;
      }
    }
  }

  /** Adds up eight digits, the first in the lowest byte, by merging neighbours three times. */
  private static long valueOf(long digits) {
    long twos = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (twos * 100 + (twos >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }
}
