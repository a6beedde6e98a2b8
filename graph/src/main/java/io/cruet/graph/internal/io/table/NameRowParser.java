package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import io.cruet.graph.internal.storage.layout.NumericNames;
import io.cruet.graph.internal.storage.layout.VertexNames;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The fast path for text: rows of two names in printable ASCII, and perhaps a whole weight, each
 * followed by one separator or the line's end. It leaves any other row to the {@link RowDecoder}.
 */
final class NameRowParser implements FastRowParser {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;
  private static final int MAX_DIGITS = 15;

  private final EdgeWriter writer;
  private final TableContext table;
  private final boolean weighted;
  private final byte separator;
  private final byte otherSeparator;

  NameRowParser(EdgeWriter writer, TableContext table) {
    this.writer = writer;
    this.table = table;
    this.weighted = table.layout().columns().weight() != ColumnRoles.NONE;
    this.separator = (byte) table.layout().separator().character();
    this.otherSeparator = table.layout().separator() == Separator.BLANKS ? (byte) '\t' : separator;
  }

  @Override
  public int parseRows(LineBlock block) {
    int at = block.position();
    int rows = 0;
    for (; rows < ROWS_A_CALL && at < block.end(); rows++) {
      int next = parseRow(block.text(), at);
      if (next < 0) {
        break;
      }
      at = next;
    }
    block.skipTo(at, rows);
    return rows;
  }

  /** Adds a row's edge and returns the start of the next line, or returns -1 for another kind. */
  private int parseRow(byte[] text, int start) {
    int first = endOfField(text, start);
    int second = isSeparator(text[first]) ? endOfField(text, first + 1) : first;
    int last = weighted && isSeparator(text[second]) ? endOfField(text, second + 1) : second;
    int next = FastRowParser.afterLineEnd(text, last);
    if (next < 0
        || first == start
        || second - first < 2
        || last - start > VertexNames.MAX_NAME_BYTES
        || table.comments().isMark(text[start])
        || table.isSourceHeading(text, start, first)) {
      return -1;
    } else if (!weighted) {
      writer.edge(
          writer.keyForNextEdge(text, start, first),
          writer.keyForNextEdge(text, first + 1, second));
    } else if (last > second
        && last - second <= MAX_DIGITS
        && NumericNames.isCanonical(text, second + 1, last)) {
      writer.edge(
          writer.keyForNextEdge(text, start, first),
          writer.keyForNextEdge(text, first + 1, second),
          (double) NumericNames.parse(text, second + 1, last));
    } else {
      return -1;
    }
    return next;
  }

  private boolean isSeparator(byte character) {
    return character == separator || character == otherSeparator;
  }

  /**
   * Finds the first separator, blank, quote or byte beyond ASCII. A borrow can only mislead about
   * later bytes.
   */
  private int endOfField(byte[] text, int from) {
    for (int at = from; ; at += Long.BYTES) {
      long word = (long) LONGS.get(text, at);
      long stops =
          (word
                  | (word - ONES * '!')
                  | ((word ^ (ONES * separator)) - ONES)
                  | ((word ^ (ONES * '"')) - ONES))
              & TOPS;
      if (stops != 0) {
        return at + (Long.numberOfTrailingZeros(stops) >>> 3);
      }
    }
  }
}
