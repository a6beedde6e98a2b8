package io.cruet.graph.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.text.CodePage;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.NameDecoder;
import io.cruet.graph.internal.text.Separator;
import io.cruet.graph.internal.text.WeightParser;
import java.util.Arrays;

/** What the threads that read one table share: its layout, its rules, and its doubts. */
final class Table {
  private final Document document;
  private final TableLayout layout;
  private final Remarks remarks;
  private final Comments comments;
  private final CodePage codePage;
  private final WeightParser weights;
  private final boolean directed;
  private final boolean bipartite;
  private final int minWidth;
  private final int maxWidth;
  private final byte[] sourceHeading;
  private volatile long doubtedLine = Long.MAX_VALUE;

  Table(Document document, TableLayout layout, Preamble preamble, Reading reading) {
    ReadOptions options = reading.options();
    Columns columns = layout.columns();
    this.document = document;
    this.layout = layout;
    this.remarks = reading.remarks();
    this.comments = new Comments(options);
    this.codePage = new CodePage(document, options);
    this.weights =
        new WeightParser(
            document,
            remarks,
            layout.decimal(),
            layout.separator() == Separator.SEMICOLON ? ',' : '.',
            "; mend it, or ignore all weights with " + unweightedOption());
    this.directed = !preamble.undirected();
    this.bipartite = options.bipartite() || preamble.bipartite();
    // A row of another width is the only sign of a name that holds the separator, or of a weight
    // that the first row lacked. Between blanks, where nothing can be empty, a short row is one
    // too.
    boolean blanks = layout.separator() == Separator.BLANKS;
    boolean chosen = !options.columns().isEmpty();
    boolean open =
        columns.attributes()
            || (blanks && chosen)
            || (preamble.isKonect() && columns.weight() != Columns.NONE);

    this.minWidth = blanks && !open ? layout.width() : 0;
    this.maxWidth = open ? Integer.MAX_VALUE : layout.width();
    this.sourceHeading =
        columns.source() < layout.headings().size()
            ? layout.headings().get(columns.source()).getBytes(UTF_8)
            : new byte[0];
  }

  Document document() {
    return document;
  }

  TableLayout layout() {
    return layout;
  }

  Comments comments() {
    return comments;
  }

  CodePage codePage() {
    return codePage;
  }

  WeightParser weights() {
    return weights;
  }

  NameDecoder names(EdgeWriter writer, int column) {
    return new NameDecoder(document, codePage, writer, bipartite ? layout.prefix(column) : "");
  }

  /** Returns whether the fast paths can read its rows. */
  boolean isPlain() {
    return layout.columns().isPlain() && !bipartite && allowsWidth(layout.width());
  }

  boolean allowsWidth(int filled) {
    return filled >= minWidth && filled <= maxWidth;
  }

  int expectedWidth() {
    return maxWidth;
  }

  boolean startsLikeHeader(Fields row) {
    int column = layout.columns().source();
    return column < row.count() && isSourceHeading(row.text(), row.from(column), row.to(column));
  }

  boolean isSourceHeading(byte[] text, int from, int to) {
    return to - from == sourceHeading.length
        && Arrays.equals(text, from, to, sourceHeading, 0, sourceHeading.length);
  }

  String unweightedOption() {
    return "--columns " + (layout.columns().source() + 1) + "," + (layout.columns().target() + 1);
  }

  /** Returns whether edges are directed where their rows do not say. */
  boolean directed() {
    return directed;
  }

  /** Returns whether a row's edge is directed, by Gephi's Type column if there is one. */
  boolean isDirected(Fields row) {
    int column = layout.columns().kind();
    if (column == Columns.NONE) {
      return directed;
    }
    String kind = row.string(column);
    if (!kind.equalsIgnoreCase("directed") && !kind.equalsIgnoreCase("undirected")) {
      throw document.error(
          row.line(), "an edge's type is Directed or Undirected, not " + Quotes.of(kind));
    }
    return kind.equalsIgnoreCase("directed");
  }

  void warnOfText(Fields row, int column) {
    if (!bipartite) {
      remarks.warn(
          "text",
          document,
          row.line(),
          Quotes.of(row.string(column))
              + " is not a plain whole number like the names before it, so all names are read as"
              + " text");
    }
  }

  void doubtComment(Fields row, boolean skipped) {
    if (row.line() < doubtedLine) {
      doubtedLine = row.line();
      remarks.warn(
          "comment",
          document,
          row.line(),
          row.quoted()
              + (skipped
                  ? " is taken for a comment; if such lines are edges, use --comments none"
                  : " is taken for an edge; if such lines are comments, use --comments '"
                      + (char) row.first(0)
                      + "'"));
    }
  }
}
