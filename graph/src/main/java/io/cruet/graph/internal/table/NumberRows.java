package io.cruet.graph.internal.table;

import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Separator;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The fast path: rows of nothing but whole numbers, each followed by one separator or the line's
 * end. It reads eight digits at a time, and leaves any other row to the {@link RowDecoder}.
 */
final class NumberRows {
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

  NumberRows(EdgeWriter writer, TableLayout layout) {
    this.writer = writer;
    this.width = layout.width();
    this.weighted = layout.columns().weight() != Columns.NONE;
    this.separator = (byte) layout.separator().character();
    this.otherSeparator = layout.separator() == Separator.BLANKS ? (byte) '\t' : separator;
    this.numbers = new long[width];
  }

  /** Adds the edges of the block's next rows, as far as they are of this kind, and counts them. */
  int parse(Block block) {
    byte[] text = block.text();
    int end = block.end();
    int at = block.position();
    int rows = 0;
    while (at < end) {
      int next = parseRow(text, at);
      if (next < 0) {
        break;
      }
      int source = writer.key(numbers[0]);
      int target = writer.key(numbers[1]);
      if (weighted) {
        writer.edge(source, target, (double) numbers[2]);
      } else {
        writer.edge(source, target);
      }
      at = next;
      rows++;
    }
    block.skipTo(at, rows);
    return rows;
  }

  /** Fills {@link #numbers} and returns the start of the next line, or returns -1. */
  private int parseRow(byte[] text, int start) {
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
        return after == '\n' ? at : after != '\r' ? -1 : text[at] == '\n' ? at + 1 : at;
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
