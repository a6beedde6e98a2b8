package io.cruet.graph.internal.io.table;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.table.TableSample.Row;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.io.text.WeightParser;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides which columns of a table hold the source, the target and the weight. */
final class ColumnChooser {
  private static final Pattern COLUMN_NUMBER = Pattern.compile("-?\\d{1,9}");
  private static final Pattern MISSING_NUMBER =
      Pattern.compile("(?i)[-+]?(nan|inf|infinity)|na|n/a|null|none|\\\\N|#.*|");
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile("[-+(]?\\p{Sc}?[-+]?[\\d.,]*\\d[ \u00A0]?[%)\\p{Sc}]?");
  private static final Set<String> KINDS = Set.of("directed", "undirected");

  private final Document document;
  private final ReadOptions options;
  private final ReadDiagnostics diagnostics;

  ColumnChooser(Document document, ReadOptions options, ReadDiagnostics diagnostics) {
    this.document = document;
    this.options = options;
    this.diagnostics = diagnostics;
  }

  static boolean isNumber(String column) {
    return COLUMN_NUMBER.matcher(column).matches();
  }

  /** Returns whether a field is what tools write in place of a number. */
  static boolean isMissingNumber(String field) {
    return MISSING_NUMBER.matcher(field).matches();
  }

  /** Returns the source and target columns as far as they are known without headings. */
  ColumnRoles endsByNumber() {
    List<String> chosen = options.columns();
    boolean numbered = !chosen.isEmpty() && isNumber(chosen.get(0)) && isNumber(chosen.get(1));
    return numbered
        ? new ColumnRoles(numbered(chosen.get(0)), numbered(chosen.get(1)), ColumnRoles.NONE)
        : new ColumnRoles(0, 1, ColumnRoles.NONE);
  }

  /**
   * Completes a layout.
   *
   * @param isRow whether the headings are a row of the table, not just words in a comment
   */
  TableLayout choose(TableSample data, List<String> headings, long firstLine, boolean isRow) {
    Row first =
        data.rows().isEmpty() ? new Row(firstLine, firstLine, headings) : data.rows().get(0);
    int width =
        Math.max(2, isRow ? headings.size() : first.filled() < 3 ? 2 : first.fields().size());
    ColumnRoles columns;
    if (!options.columns().isEmpty()) {
      columns = chosen(data, headings, width, isRow ? firstLine - 1 : first.line());
    } else if (headings.isEmpty()) {
      columns = byPlace(data, first);
    } else {
      columns = byHeading(data, headings, isRow ? firstLine - 1 : first.line());
    }
    if (isRow
        && data.separator() == Separator.BLANKS
        && data.share(row -> row.filled() == headings.size() + 1 && row.isInteger(0)) == 1
        && options.columns().isEmpty()) {
      throw document.error(
          first.line(),
          "each row has one field more than the header; if the first is a row number, as R writes,"
              + " add a heading for it");
    }
    boolean numeric = first.isInteger(columns.source()) && first.isInteger(columns.target());
    return new TableLayout(
        data.separator(),
        firstLine,
        isRow ? headings : List.of(),
        width,
        columns,
        numeric,
        decimal(data, columns.weight()));
  }

  private ColumnRoles chosen(TableSample data, List<String> headings, int width, long line) {
    int[] columns = {ColumnRoles.NONE, ColumnRoles.NONE, ColumnRoles.NONE};
    for (int i = 0; i < options.columns().size(); i++) {
      String name = options.columns().get(i);
      columns[i] =
          isNumber(name)
              ? numbered(name)
              : headings.contains(name)
                  ? headings.indexOf(name)
                  : new ColumnHeadings(headings).indexOf(name);
      if (columns[i] >= width) {
        throw document.error(
            line, "--columns asks for column " + name + ", but the table has " + width);
      } else if (columns[i] == ColumnRoles.NONE) {
        throw document.error(
            line,
            "--columns asks for "
                + Quoting.of(name)
                + ", but "
                + (headings.isEmpty()
                    ? "no header has that heading; give columns by number, from 1"
                    : "the headings are "
                        + headings.stream()
                            .limit(30)
                            .map(Quoting::of)
                            .collect(Collectors.joining(", "))));
      }
    }
    if (columns[0] == columns[1]) {
      throw new BadInputException("--columns gives the same column for source and target");
    }
    return new ColumnRoles(columns[0], columns[1], columns[2], kind(headings, data), false);
  }

  private static int numbered(String column) {
    if (Integer.parseInt(column) < 1) {
      throw new BadInputException("--columns counts from 1, so there is no column " + column);
    }
    return Integer.parseInt(column) - 1;
  }

  /** With no headings, the third column is the weight unless it holds only words. */
  private ColumnRoles byPlace(TableSample data, Row first) {
    if (first.get(2).startsWith("{")) {
      diagnostics.note("weights, if any, are in NetworkX attributes");
      return new ColumnRoles(0, 1, ColumnRoles.NONE, ColumnRoles.NONE, true);
    } else if (first.filled() < 3) {
      return new ColumnRoles(0, 1, ColumnRoles.NONE);
    } else if (data.share(row -> looksNumeric(row, 2)) > 0) {
      return new ColumnRoles(0, 1, 2);
    } else if (first.filled() > 3) {
      throw document.error(
          first.line(),
          "the table has "
              + first.filled()
              + " columns and no header, and the third is not a weight; say which hold the edges"
              + " with --columns SOURCE,TARGET[,WEIGHT]");
    }
    diagnostics.warn(
        "columns",
        document,
        first.line(),
        "column 3 holds no numbers, so it is ignored; if the edges are in other columns, use"
            + " --columns");
    return new ColumnRoles(0, 1, ColumnRoles.NONE);
  }

  private static boolean looksNumeric(Row row, int column) {
    String field = row.get(column);
    return row.isNumber(column)
        || (!field.isEmpty() && isMissingNumber(field))
        || DRESSED_NUMBER.matcher(field).matches();
  }

  private ColumnRoles byHeading(TableSample data, List<String> names, long line) {
    ColumnHeadings headings = new ColumnHeadings(names);
    int weight = headings.weight();
    // A first column with no heading is a row number, as pandas writes, or is just empty.
    List<Integer> others =
        IntStream.range(0, names.size())
            .filter(i -> !names.get(i).isEmpty() && i != headings.weight())
            .boxed()
            .toList();
    if (others.size() < 2 && headings.ends().isEmpty()) {
      throw document.error(
          line,
          "the header does not name two columns for the ends of an edge; give them with --columns");
    }
    ColumnRoles ends =
        headings
            .ends()
            .orElseGet(() -> new ColumnRoles(others.get(0), others.get(1), ColumnRoles.NONE));
    if (IntStream.of(ends.source(), ends.target(), weight)
            .anyMatch(column -> column != ColumnRoles.NONE && headings.isRepeated(column))
        && others.size() > 2) {
      throw document.error(
          line, "the header has a heading twice; give the columns by number with --columns");
    }
    if (headings.ends().isEmpty() && others.size() > 2) {
      diagnostics.warn(
          "columns",
          document,
          line,
          "edges are read from "
              + Quoting.of(names.get(ends.source()))
              + " to "
              + Quoting.of(names.get(ends.target()))
              + "; to choose other columns, use --columns");
    }
    if (weight != ColumnRoles.NONE
        && !data.rows().isEmpty()
        && data.share(row -> looksNumeric(row, headings.weight())) == 0
        && headings.indexOf("weight") != weight) {
      weight = ColumnRoles.NONE;
    }
    List<Integer> unused =
        others.stream().filter(i -> i != ends.source() && i != ends.target()).toList();
    if (weight == ColumnRoles.NONE
        && unused.size() == 1
        && data.share(row -> row.isNumber(unused.get(0))) == 1) {
      diagnostics.warn("weight", document, line, ignoredWeightWarning(names, ends, unused.get(0)));
    }
    return new ColumnRoles(ends.source(), ends.target(), weight, kind(names, data), false);
  }

  private static String ignoredWeightWarning(List<String> names, ColumnRoles ends, int column) {
    return "column "
        + Quoting.of(names.get(column))
        + " is ignored; if it holds weights, use --columns "
        + (ends.source() + 1)
        + ","
        + (ends.target() + 1)
        + ","
        + (column + 1);
  }

  /** Returns Gephi's Type column, if the sample shows it to be that. */
  private static int kind(List<String> names, TableSample data) {
    int column = new ColumnHeadings(names).indexOf("type");
    boolean gephi =
        column != ColumnRoles.NONE
            && data.share(row -> KINDS.contains(row.get(column).toLowerCase(Locale.ROOT))) == 1;
    return gephi ? column : ColumnRoles.NONE;
  }

  private char decimal(TableSample data, int weight) {
    if (options.decimal().isPresent() || weight == ColumnRoles.NONE) {
      return options.decimal().orElse(WeightParser.UNKNOWN);
    }
    for (Row row : data.rows()) {
      char shown =
          row.isInteger(weight) ? WeightParser.UNKNOWN : WeightParser.markShownBy(row.get(weight));
      if (shown != WeightParser.UNKNOWN) {
        return shown;
      }
    }
    return WeightParser.UNKNOWN;
  }
}
