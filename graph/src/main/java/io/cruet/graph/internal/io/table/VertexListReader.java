package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.table.TableSample.Row;
import io.cruet.graph.internal.io.text.CodePageDetector;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a file of vertices: one to a line, or in the first or the id column of a table. */
public final class VertexListReader {
  private static final List<Pattern> HEADINGS =
      Stream.of("(?i)(vertex|node)?[ _]?id|.*:ID(\\(.*\\))?", "(?i)vertex|node|name")
          .map(Pattern::compile)
          .toList();

  private final Document document;
  private final ReadContext context;
  private final CommentSyntax comments;
  private final CodePageDetector codePageDetector;

  private VertexListReader(Document document, ReadContext context) {
    this.document = document;
    this.context = context;
    this.comments = new CommentSyntax(context.options());
    this.codePageDetector = new CodePageDetector(document, context.options());
  }

  public static void read(Document document, ReadContext context) {
    new VertexListReader(document, context).read();
  }

  private void read() {
    LineReader lines = new LineReader(document, context.blockBytes());
    TableSample sample = likeliest(lines.peek());
    if (sample.rows().isEmpty()) {
      throw document.error("it is empty, and should list the vertices");
    }
    Row first = sample.rows().get(0);
    OptionalInt headed = columnOfNames(first.fields());
    boolean header =
        headed.isPresent()
            || (!first.isNumber(0)
                && sample.from(1).share(row -> row.isInteger(0)) == 1
                && sample.rows().size() > 3);
    int column = headed.orElse(0);
    long firstLine = header ? first.nextLine() : 1;
    RowConsumer.parse(
        document,
        lines,
        sample.separator(),
        context.pool(),
        thread -> {
          EdgeWriter writer = context.writer(thread, true);
          NameDecoder names = new NameDecoder(document, codePageDetector, writer, "");
          return row -> {
            if (row.line() >= firstLine && row.filled() > 0 && !comments.starts(row)) {
              if (row.isEmpty(column)) {
                throw document.error(
                    row.line(), row.quoted() + " has no vertex in column " + (column + 1));
              }
              writer.vertex(names.key(row, column));
            }
          };
        });
    codePageDetector.conclude(context.diagnostics());
    context
        .diagnostics()
        .note(
            "vertices from column "
                + (column + 1)
                + " of "
                + document.label()
                + (header ? ", below its header" : ""));
    context.expectDeclaredVertices(document, "in this list");
  }

  /** Returns the column whose heading says that it names vertices. */
  static OptionalInt columnOfNames(List<String> headings) {
    return HEADINGS.stream()
        .flatMapToInt(
            heading ->
                IntStream.range(0, headings.size())
                    .filter(i -> heading.matcher(headings.get(i)).matches()))
        .findFirst();
  }

  /** A line is one name, spaces and all, unless every line splits alike. */
  private TableSample likeliest(byte[] text) {
    for (Separator separator : Separator.values()) {
      TableSample sample = TableSample.of(document, text, 1, separator, comments);
      boolean splits =
          separator == Separator.BLANKS
              ? sample.share(row -> row.filled() > 1 && (row.isInteger(0) || row.isNumber(1))) > 0.5
              : sample.share(row -> row.fields().size() > 1) == 1;
      if (splits) {
        return sample;
      }
    }
    return TableSample.of(document, text, 1, Separator.TAB, comments);
  }
}
