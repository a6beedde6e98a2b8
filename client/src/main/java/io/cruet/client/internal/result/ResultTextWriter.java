package io.cruet.client.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.api.internal.ColumnSource.Kind;
import io.cruet.client.ResultFormat;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.io.export.GraphLineWriter;
import io.cruet.graph.internal.io.export.GraphMlWriter;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.io.output.ParallelTextWriter;
import io.cruet.graph.internal.io.output.TextBuffer;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.protocol.internal.ProgramFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a result as text, with a line for each vertex in the order of their names. */
public final class ResultTextWriter {

  private static final String NAME_HEADING = "vertex";
  private static final int ROWS_A_PIECE = 2048;

  private final ResultTable table;
  private final ResultFormat format;
  private final char separator;

  public ResultTextWriter(ResultTable table, ResultFormat format) {
    this.table = table;
    this.format = format;
    this.separator = format == ResultFormat.TSV ? '\t' : ',';
  }

  public void write(OutputStream out, ThreadPool pool, Progress progress) throws IOException {
    if (format == ResultFormat.GRAPHML) {
      PerThread<ResultTable.Reader> readers = new PerThread<>(pool, thread -> table.reader());
      GraphMlWriter.write(
          new GraphLineWriter(table.graph(), out, pool, progress),
          attributes(),
          (thread, column, id) -> {
            try (ResultTable.Reader reader = readers.get(thread)) {
              Object value = reader.value(column, id);
              return value == null ? null : show(value);
            }
          });
    } else {
      out.write(header().toString().getBytes(UTF_8));
      PerThread<RowWriter> writers = new PerThread<>(pool, thread -> new RowWriter());
      ParallelTextWriter.write(
          out,
          (table.graph().vertexCount() + ROWS_A_PIECE - 1) / ROWS_A_PIECE,
          pool,
          progress,
          (thread, piece, text) -> writers.get(thread).appendRows(text, piece * ROWS_A_PIECE));
    }
    out.flush();
  }

  private List<GraphMlWriter.Attribute> attributes() {
    return IntStream.range(0, table.headings().size())
        .mapToObj(
            column ->
                new GraphMlWriter.Attribute(
                    table.headings().get(column),
                    switch (table.kind(column)) {
                      case LONG -> "long";
                      case DOUBLE -> "double";
                      case VERTEX, OBJECT -> "string";
                    }))
        .toList();
  }

  private StringBuilder header() {
    StringBuilder text = new StringBuilder();
    if (format != ResultFormat.JSON_LINES) {
      appendText(text, NAME_HEADING);
      table.headings().forEach(heading -> appendText(text.append(separator), heading));
      text.append('\n');
    }
    return text;
  }

  private static String show(Object value) {
    return ProgramFailure.guard(
        value.getClass(), "while it was being written", () -> CellFormatter.show(value));
  }

  /** One thread's writer of rows. Numbers go straight to bytes, with no object made for them. */
  private final class RowWriter {
    private final ResultTable.Reader reader = table.reader();
    private final NameCursor names = reader.names();
    private final StringBuilder scratch = new StringBuilder();
    private final boolean json = format == ResultFormat.JSON_LINES;
    private final boolean bareNames = !json && table.graph().header().numericNames();
    private final int vertices = table.graph().vertexCount();
    private final Kind[] kinds = new Kind[table.headings().size()];

    /** For each column, its key in JSON. */
    private final String[] keys = new String[kinds.length];

    // A piece's names, if they are numbers, and its words by column. Copying them first keeps the
    // cursors out of the loop over rows, which is then quick to compile.
    private final long[] numbers = new long[ROWS_A_PIECE];
    private final long[][] words = new long[kinds.length][ROWS_A_PIECE];

    RowWriter() {
      for (int column = 0; column < kinds.length; column++) {
        kinds[column] = table.kind(column);
        keys[column] = appendText(cleared(), table.headings().get(column)).append(':').toString();
      }
    }

    void appendRows(TextBuffer text, int first) {
      int count = Math.min(ROWS_A_PIECE, vertices - first);
      try (reader) {
        if (bareNames) {
          names.copyNumbers(first, numbers, count);
        }
        for (int column = 0; column < kinds.length; column++) {
          reader.copyWords(column, first, words[column], count);
        }
        for (int row = 0; row < count; row++) {
          appendRow(text, first + row, row);
        }
      }
    }

    private void appendRow(TextBuffer text, int rank, int row) {
      if (json) {
        text.append("{\"" + NAME_HEADING + "\":");
      }
      if (bareNames) {
        text.appendLong(numbers[row]);
      } else {
        text.append(appendText(cleared(), names.nameAt(rank)));
      }
      for (int column = 0; column < kinds.length; column++) {
        text.append(separator);
        if (json) {
          text.append(keys[column]);
        }
        appendCell(text, column, words[column][row], rank);
      }
      if (json) {
        text.append('}');
      }
      text.append('\n');
    }

    private void appendCell(TextBuffer text, int column, long word, int rank) {
      Kind kind = kinds[column];
      if (kind == Kind.LONG) {
        text.appendLong(word);
      } else if (kind == Kind.DOUBLE && (!json || Double.isFinite(Double.longBitsToDouble(word)))) {
        text.appendDouble(Double.longBitsToDouble(word));
      } else if (kind == Kind.VERTEX && bareNames && word >= 0 && word < vertices) {
        text.appendLong(names.numberAt(names.rankOf((int) word)));
      } else {
        appendValue(cleared(), reader.value(column, names.idAt(rank)), json);
        text.append(scratch);
      }
    }

    private StringBuilder cleared() {
      scratch.setLength(0);
      return scratch;
    }
  }

  /** JSON has no infinity, so there it is a string. */
  private void appendValue(StringBuilder text, @Nullable Object value, boolean json) {
    if (value instanceof Double number && (!json || Double.isFinite(number))) {
      CellFormatter.appendDouble(text, number);
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Boolean
        || (value instanceof Float number && Float.isFinite(number))) {
      text.append(value);
    } else if (value == null) {
      text.append(json ? "null" : "");
    } else {
      appendText(text, show(value));
    }
  }

  private StringBuilder appendText(StringBuilder text, String field) {
    if (format == ResultFormat.JSON_LINES) {
      return JsonString.append(text, field);
    }
    return CellFormatter.appendField(
        text, format == ResultFormat.CSV ? CellFormatter.harmless(field) : field, separator);
  }
}
