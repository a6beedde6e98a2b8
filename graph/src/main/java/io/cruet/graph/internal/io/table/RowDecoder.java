package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One thread's reader of a table's rows. It checks each against the layout, and adds its edge. */
final class RowDecoder implements RowConsumer {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("['\"]weight['\"]:\\s*(?:np\\.\\w+\\()?([^,)}\\s]*)");

  /** Gives this thread's writer for directed edges, or for undirected ones. */
  interface Writers {
    EdgeWriter get(boolean directed);
  }

  private final TableContext table;
  private final Document document;
  private final TableLayout layout;
  private final ColumnRoles columns;
  private final Writers writers;
  private final NameDecoder sources;
  private final NameDecoder targets;
  private final @Nullable FastRowParser fastRowParser;
  private final LineFields fields = new LineFields();
  private long edges;
  private boolean sawText;

  RowDecoder(TableContext table, Writers writers) {
    EdgeWriter writer = writers.get(table.directed());
    this.table = table;
    this.document = table.document();
    this.layout = table.layout();
    this.columns = layout.columns();
    this.writers = writers;
    this.sources = table.names(writer, columns.source());
    this.targets = table.names(writer, columns.target());
    if (columns.kind() == ColumnRoles.NONE) {
      sources.useOnlyForEdges();
      targets.useOnlyForEdges();
    }
    this.fastRowParser =
        !table.isPlain()
            ? null
            : layout.numeric()
                ? new NumberRowParser(writer, layout)
                : layout.width() == (columns.weight() == ColumnRoles.NONE ? 2 : 3)
                    ? new NameRowParser(writer, table)
                    : null;
  }

  long edges() {
    return edges;
  }

  @Override
  public void parse(LineBlock block, Separator separator) {
    while (true) {
      int rows = fastRowParser == null ? 0 : fastRowParser.parseRows(block);
      edges += rows;
      if (rows == FastRowParser.ROWS_A_CALL) {
        continue;
      }
      if (!block.nextLine()) {
        return;
      }
      fields.split(block, separator);
      if (separator == Separator.TAB && layout.numeric() && fields.count() < layout.width()) {
        fields.split(block, Separator.BLANKS);
      }
      decode(fields);
    }
  }

  /** Adds a row's edge, if it has one. */
  @Override
  public void decode(LineFields row) {
    if (row.filled() == 0 || (table.comments().starts(row) && isComment(row))) {
      return;
    }
    table.comments().trim(row, layout.separator());
    if (isHeaderAgain(row)) {
      return;
    }
    checkShape(row);
    if (layout.numeric() && !sawText) {
      watchForText(row, row.isInteger(columns.source()) ? columns.target() : columns.source());
    }
    int source = sources.key(row, columns.source());
    int target = targets.key(row, columns.target());
    EdgeWriter writer = writers.get(table.isDirected(row));
    if (columns.weight() != ColumnRoles.NONE) {
      writer.edge(source, target, table.weights().parse(row, columns.weight()));
    } else if (columns.attributes()) {
      addWithAttributes(writer, source, target, row);
    } else {
      writer.edge(source, target);
    }
    edges++;
  }

  private boolean isComment(LineFields row) {
    if (!table.comments().mightBeEdge(row, layout.width())) {
      return true;
    }
    if (layout.numeric()
        && (layout.headings().isEmpty() || Character.isDigit(row.text()[row.from(0) + 1]))) {
      return true; // An edge that has been commented out.
    }
    boolean comment = layout.headings().isEmpty() || layout.separator() == Separator.BLANKS;
    table.doubtComment(row, comment);
    return comment;
  }

  /** Files that have been joined end to end repeat their header. */
  private boolean isHeaderAgain(LineFields row) {
    List<String> headings = layout.headings();
    if (row.count() != headings.size() || !table.startsLikeHeader(row)) {
      return false;
    }
    return row.strings().equals(headings);
  }

  private void checkShape(LineFields row) {
    if (row.isEmpty(columns.source()) || row.isEmpty(columns.target())) {
      int missing = row.isEmpty(columns.source()) ? columns.source() : columns.target();
      throw document.error(
          row.line(),
          row.quoted()
              + " is not an edge: it has nothing in "
              + layout.describe(missing)
              + ", where fields are separated by "
              + layout.separator()
              + "; mend the line, or start it with # to skip it");
    }
    if (columns.weight() != ColumnRoles.NONE && row.isEmpty(columns.weight())) {
      throw document.error(
          row.line(),
          row.quoted()
              + " has no weight in "
              + layout.describe(columns.weight())
              + "; give every edge one, or ignore them all with "
              + table.unweightedOption());
    }
    int filled = row.filled();
    if (table.allowsWidth(filled)) {
      return;
    }
    String remedy =
        layout.separator() == Separator.BLANKS
            ? "for an adjacency list use --format adjacency, and put quotes around names with"
                + " spaces"
            : "put quotes around a field that holds the separator";
    String others = layout.headings().isEmpty() ? "the first edge has " : "the header has ";
    throw document.error(
        row.line(),
        row.quoted()
            + " has "
            + filled
            + " fields, where "
            + others
            + table.expectedWidth()
            + "; give a weight on every line or on none; "
            + remedy);
  }

  private void watchForText(LineFields row, int column) {
    if (!row.isInteger(column)) {
      sawText = true;
      table.warnOfText(row, column);
    }
  }

  private void addWithAttributes(EdgeWriter writer, int source, int target, LineFields row) {
    String attributes =
        IntStream.range(2, row.count()).mapToObj(row::string).collect(Collectors.joining(" "));
    if (!attributes.isEmpty() && !(attributes.startsWith("{") && attributes.endsWith("}"))) {
      throw document.error(
          row.line(),
          Quoting.of(attributes) + " is not a dictionary of attributes, as other lines have");
    }
    Matcher weight = ATTRIBUTE.matcher(attributes);
    if (weight.find()) {
      writer.edge(source, target, table.weights().parse(weight.group(1), row.line()));
    } else {
      writer.edge(source, target);
    }
  }
}
