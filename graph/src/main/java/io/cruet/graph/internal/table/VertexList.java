package io.cruet.graph.internal.table;

import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.table.Sample.Row;
import io.cruet.graph.internal.text.CodePage;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.NameDecoder;
import io.cruet.graph.internal.text.Separator;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a file of vertices: one to a line, or in the first or the id column of a table. */
public final class VertexList {
  private static final List<Pattern> HEADINGS =
      Stream.of("(?i)(vertex|node)?[ _]?id|.*:ID(\\(.*\\))?", "(?i)vertex|node|name")
          .map(Pattern::compile)
          .toList();

  private final Document document;
  private final Reading reading;
  private final Comments comments;
  private final CodePage codePage;

  private VertexList(Document document, Reading reading) {
    this.document = document;
    this.reading = reading;
    this.comments = new Comments(reading.options());
    this.codePage = new CodePage(document, reading.options());
  }

  public static void read(Document document, Reading reading) {
    new VertexList(document, reading).read();
  }

  private void read() {
    Lines lines = new Lines(document, reading.blockBytes());
    Sample sample = likeliest(lines.peek());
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
    Rows.parse(
        document,
        lines,
        sample.separator(),
        reading.team(),
        thread -> {
          EdgeWriter writer = reading.writer(thread, true);
          NameDecoder names = new NameDecoder(document, codePage, writer, "");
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
    codePage.conclude(reading.remarks());
    reading
        .remarks()
        .note(
            "vertices from column "
                + (column + 1)
                + " of "
                + document.label()
                + (header ? ", below its header" : ""));
    reading.expectDeclaredVertices(document, "in this list");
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
  private Sample likeliest(byte[] text) {
    for (Separator separator : Separator.values()) {
      Sample sample = Sample.of(document, text, 1, separator, comments);
      boolean splits =
          separator == Separator.BLANKS
              ? sample.share(row -> row.filled() > 1 && (row.isInteger(0) || row.isNumber(1))) > 0.5
              : sample.share(row -> row.fields().size() > 1) == 1;
      if (splits) {
        return sample;
      }
    }
    return Sample.of(document, text, 1, Separator.TAB, comments);
  }
}
