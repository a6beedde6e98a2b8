package io.cruet.client;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.write.Cells;
import io.cruet.graph.internal.write.ParallelText;
import io.cruet.protocol.internal.ProgramFailure;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes a result as lines of text, one for each vertex in the order of their names. */
final class ResultText {
  private static final int ROWS_A_PIECE = 4096;
  private static final String NAME_HEADING = "vertex";

  private final ResultTable table;
  private final ResultFormat format;
  private final char separator;

  ResultText(ResultTable table, ResultFormat format) {
    this.table = table;
    this.format = format;
    this.separator = format == ResultFormat.TSV ? '\t' : ',';
  }

  void write(OutputStream out, Team team, Progress progress) throws IOException {
    int rows = table.graph().vertexCount();
    PerThread<ResultTable.Reader> readers = new PerThread<>(team, thread -> table.reader());
    ParallelText.write(
        out,
        (rows + ROWS_A_PIECE - 1) / ROWS_A_PIECE,
        team,
        progress,
        (thread, piece, text) -> {
          if (piece == 0 && format != ResultFormat.JSON_LINES) {
            appendText(text, NAME_HEADING);
            table.headings().forEach(heading -> appendText(text.append(separator), heading));
            text.append('\n');
          }
          try (ResultTable.Reader reader = readers.get(thread)) {
            for (int rank = piece * ROWS_A_PIECE;
                rank < Math.min(rows, (piece + 1) * ROWS_A_PIECE);
                rank++) {
              appendRow(text, reader, rank);
            }
          }
        });
    out.flush();
  }

  private void appendRow(StringBuilder text, ResultTable.Reader reader, int rank) {
    boolean json = format == ResultFormat.JSON_LINES;
    if (json) {
      text.append("{\"" + NAME_HEADING + "\":");
    }
    appendText(text, reader.names().nameAt(rank));
    int id = reader.names().idAt(rank);
    for (int column = 0; column < table.headings().size(); column++) {
      text.append(separator);
      if (json) {
        appendText(text, table.headings().get(column)).append(':');
      }
      appendValue(text, reader.value(column, id), json);
    }
    text.append(json ? "}\n" : "\n");
  }

  /** JSON has no infinity, so there it is a string. */
  private void appendValue(StringBuilder text, @Nullable Object value, boolean json) {
    if (value instanceof Double number && (!json || Double.isFinite(number))) {
      Cells.appendDouble(text, number);
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Boolean
        || (value instanceof Float number && Float.isFinite(number))) {
      text.append(value);
    } else if (value == null) {
      text.append(json ? "null" : "");
    } else {
      appendText(
          text,
          ProgramFailure.guard(
              value.getClass(), "while it was being written", () -> Cells.show(value)));
    }
  }

  private StringBuilder appendText(StringBuilder text, String field) {
    if (format == ResultFormat.JSON_LINES) {
      JsonStringEncoder.getInstance().quoteAsString(field, text.append('"'));
      return text.append('"');
    }
    return Cells.appendField(
        text, format == ResultFormat.CSV ? Cells.harmless(field) : field, separator);
  }
}
