package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.text.CodePageDetector;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.io.text.WeightParser;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.Arrays;

/** What the threads that read one table share: its layout, its rules, and its doubts. */
final class TableContext {
  private final Document document;
  private final TableLayout layout;
  private final ReadDiagnostics diagnostics;
  private final CommentSyntax comments;
  private final CodePageDetector codePageDetector;
  private final WeightParser weights;
  private final boolean directed;
  private final boolean bipartite;
  private final int minWidth;
  private final int maxWidth;
  private final byte[] sourceHeading;
  private volatile long doubtedLine = Long.MAX_VALUE;

  TableContext(Document document, TableLayout layout, TablePreamble preamble, ReadContext context) {
    ReadOptions options = context.options();
    ColumnRoles columns = layout.columns();
    this.document = document;
    this.layout = layout;
    this.diagnostics = context.diagnostics();
    this.comments = new CommentSyntax(options);
    this.codePageDetector = new CodePageDetector(document, options);
    this.weights =
        new WeightParser(
            document,
            diagnostics,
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
            || (preamble.isKonect() && columns.weight() != ColumnRoles.NONE);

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

  CommentSyntax comments() {
    return comments;
  }

  CodePageDetector codePageDetector() {
    return codePageDetector;
  }

  WeightParser weights() {
    return weights;
  }

  NameDecoder names(EdgeWriter writer, int column) {
    return new NameDecoder(
        document, codePageDetector, writer, bipartite ? layout.prefix(column) : "");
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

  boolean startsLikeHeader(LineFields row) {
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
  boolean isDirected(LineFields row) {
    int column = layout.columns().kind();
    if (column == ColumnRoles.NONE) {
      return directed;
    }
    String kind = row.string(column);
    if (!kind.equalsIgnoreCase("directed") && !kind.equalsIgnoreCase("undirected")) {
      throw document.error(
          row.line(), "an edge's type is Directed or Undirected, not " + Quoting.of(kind));
    }
    return kind.equalsIgnoreCase("directed");
  }

  void warnOfText(LineFields row, int column) {
    if (!bipartite) {
      diagnostics.warn(
          "text",
          document,
          row.line(),
          Quoting.of(row.string(column))
              + " is not a plain whole number like the names before it, so all names are read as"
              + " text");
    }
  }

  void doubtComment(LineFields row, boolean skipped) {
    if (row.line() < doubtedLine) {
      doubtedLine = row.line();
      diagnostics.warn(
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
