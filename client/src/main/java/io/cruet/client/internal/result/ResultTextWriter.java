package io.cruet.client.internal.result;

import io.cruet.client.ResultFormat;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.io.export.GraphLineWriter;
import io.cruet.graph.internal.io.export.GraphMlWriter;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.protocol.internal.ProgramFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a result as text, with a line for each vertex in the order of their names. */
public final class ResultTextWriter {

  private static final String NAME_HEADING = "vertex";

  private final ResultTable table;
  private final ResultFormat format;
  private final char separator;

  public ResultTextWriter(ResultTable table, ResultFormat format) {
    this.table = table;
    this.format = format;
    this.separator = format == ResultFormat.TSV ? '\t' : ',';
  }

  public void write(OutputStream out, ThreadPool pool, Progress progress) throws IOException {
    PerThread<ResultTable.Reader> readers = new PerThread<>(pool, thread -> table.reader());
    GraphLineWriter text = new GraphLineWriter(table.graph(), out, pool, progress);
    if (format == ResultFormat.GRAPHML) {
      GraphMlWriter.write(
          text,
          attributes(),
          (thread, column, id) -> {
            try (ResultTable.Reader reader = readers.get(thread)) {
              Object value = reader.value(column, id);
              return value == null ? null : show(value);
            }
          });
    } else {
      text.print(header());
      text.forEachVertex(
          (thread, line, names, rank) -> {
            try (ResultTable.Reader reader = readers.get(thread)) {
              appendRow(line, reader, names.nameAt(rank), names.idAt(rank));
            }
          });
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

  private void appendRow(StringBuilder text, ResultTable.Reader reader, String name, int id) {
    boolean json = format == ResultFormat.JSON_LINES;
    if (json) {
      text.append("{\"" + NAME_HEADING + "\":");
    }
    appendText(text, name);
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
