package io.cruet.graph.internal.io.table;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.table.TableSample.Row;
import io.cruet.graph.internal.io.text.Separator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds a table's separator and its header, if it has one, from its first rows. */
final class TableSniffer {
  /** How many rows of title may stand above a header. */
  private static final int MAX_TITLE_ROWS = 20;

  private final Document document;
  private final ReadOptions options;
  private final ReadDiagnostics diagnostics;

  TableSniffer(Document document, ReadOptions options, ReadDiagnostics diagnostics) {
    this.document = document;
    this.options = options;
    this.diagnostics = diagnostics;
  }

  /**
   * Returns the layout, or nothing if the samples have no rows. There is one for each separator.
   */
  Optional<TableLayout> sniff(List<TableSample> samples, TablePreamble preamble) {
    if (samples.stream().allMatch(sample -> sample.rows().isEmpty())) {
      return Optional.empty();
    }
    ColumnChooser chooser = new ColumnChooser(document, options, diagnostics);
    for (int row = 0; row <= MAX_TITLE_ROWS && options.header().orElse(true); row++) {
      for (TableSample sample : samples) {
        if (row < sample.rows().size() && isKnownHeader(sample, row) && isTitle(sample, row)) {
          return Optional.of(withHeader(chooser, sample, row));
        }
      }
    }
    TableSample sample = likeliest(samples);
    int top = firstFullRow(sample);
    if (options.header().orElseGet(() -> looksLikeHeader(sample.from(top), chooser))) {
      return Optional.of(withHeader(chooser, sample, top));
    }
    return Optional.of(chooser.choose(sample, preamble.headings(sample), 1, false));
  }

  private TableLayout withHeader(ColumnChooser chooser, TableSample sample, int row) {
    Row header = sample.rows().get(row);
    if (row > 0) {
      diagnostics.note("the title above the header is skipped");
    }
    return chooser.choose(sample.from(row + 1), header.fields(), header.nextLine(), true);
  }

  private boolean isKnownHeader(TableSample sample, int index) {
    Row row = sample.rows().get(index);
    List<String> named =
        options.columns().stream().filter(column -> !ColumnChooser.isNumber(column)).toList();
    // The cheap tests come first, so that a table of numbers never needs the patterns of headings.
    boolean mayBeWords =
        row.filled() > 1 && IntStream.range(0, row.filled()).noneMatch(row::isNumber);
    if (named.isEmpty() && !mayBeWords) {
      return false;
    }
    ColumnHeadings headings = new ColumnHeadings(row.fields());
    if (!named.isEmpty()
        && named.stream().allMatch(name -> headings.indexOf(name) != ColumnRoles.NONE)) {
      return true;
    }
    if (!mayBeWords || headings.ends().isEmpty()) {
      return false;
    }
    // Such words may be vertices too, as in a flow network. Then rows below will have them again.
    ColumnRoles ends = headings.ends().get();
    TableSample below = sample.from(index + 1);
    if (sample.separator() == Separator.BLANKS
        && below.share(other -> other.filled() > 1) < 0.5
        && !below.rows().isEmpty()) {
      return false;
    }
    if (!headings.couldBeNames()) {
      return !recurs(row, below, ends);
    }
    return below.share(
                other -> sameButForLastCharacters(other.get(ends.source()), row.get(ends.source())))
            == 0
        && !recurs(row, below, ends);
  }

  private static boolean sameButForLastCharacters(String name, String heading) {
    return name.startsWith(heading.substring(0, heading.length() - 1));
  }

  private static boolean recurs(Row first, TableSample below, ColumnRoles ends) {
    List<String> names = List.of(first.get(ends.source()), first.get(ends.target()));
    return below.share(
            row ->
                !row.fields().equals(first.fields())
                    && (names.contains(row.get(ends.source()))
                        || names.contains(row.get(ends.target()))))
        > 0;
  }

  /** Returns whether the rows above a would-be header can be dropped, as they are not its edges. */
  private static boolean isTitle(TableSample sample, int header) {
    int width = sample.rows().get(header).filled();
    ColumnRoles ends =
        new ColumnHeadings(sample.rows().get(header).fields())
            .ends()
            .orElse(new ColumnRoles(0, 1, ColumnRoles.NONE));
    List<Row> above = sample.rows().subList(0, header);
    TableSample below = sample.from(header + 1);
    boolean numeric = below.share(row -> row.isInteger(0)) > 0.5;
    long alike =
        above.stream()
            .filter(row -> row.filled() == width && (!numeric || row.isInteger(0)))
            .filter(row -> !row.get(ends.source()).isEmpty() && !row.get(ends.target()).isEmpty())
            .count();
    // A title such as "Friends, 2024" has the shape of a row, but a blank line sets it apart.
    boolean apart =
        header > 0 && above.get(header - 1).nextLine() < sample.rows().get(header).line();
    return alike == 0 || (apart && header <= 3);
  }

  /** Prefers a separator that makes the names numbers, and then one that makes the rows alike. */
  private static TableSample likeliest(List<TableSample> samples) {
    TableSample best = samples.get(samples.size() - 1);
    double bestScore = 0;
    for (TableSample sample : samples) {
      double split = sample.share(row -> row.filled() > 1);
      boolean blanks = sample.separator() == Separator.BLANKS;
      double score = split >= 0.5 && !blanks ? 1 + split : split / 2;
      score += 4 * sample.share(row -> row.isInteger(0) && row.isInteger(1));
      if (blanks
          && sample.share(TableSniffer::hasCommasOnlyInItsWeight) > 0.5
          && !isPlainlyDelimited(best)) {
        score += 2;
      }
      if (score > bestScore) {
        best = sample;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean hasCommasOnlyInItsWeight(Row row) {
    return (row.get(2).startsWith("{") || row.isNumber(2))
        && !row.get(0).contains(",")
        && !row.get(1).contains(",");
  }

  private static boolean isPlainlyDelimited(TableSample sample) {
    return sample.separator() == Separator.TAB || sample.separator() == Separator.SEMICOLON;
  }

  /** Skips rows of a single field, which are a title if a header follows. */
  private static int firstFullRow(TableSample sample) {
    int row = 0;
    while (row < Math.min(MAX_TITLE_ROWS, sample.rows().size() - 1)
        && sample.rows().get(row).filled() < 2
        && !sample.rows().get(row).isNumber(0)) {
      row++;
    }
    return row;
  }

  /** A first row of unknown words is a header if it has words where the rest have numbers. */
  private boolean looksLikeHeader(TableSample sample, ColumnChooser chooser) {
    if (sample.rows().size() < 2 || sample.rows().get(0).filled() < 2) {
      return false;
    }
    Row first = sample.rows().get(0);
    TableSample below = sample.from(1);
    ColumnRoles ends = chooser.endsByNumber();
    if (IntStream.range(0, first.filled()).anyMatch(first::isNumber)
        || recurs(first, below, ends)) {
      return false;
    }
    if (new ColumnHeadings(first.fields()).weight() > 1) {
      return true;
    }
    boolean overNumbers =
        IntStream.range(0, first.filled())
            .anyMatch(
                column ->
                    !ColumnChooser.isMissingNumber(first.get(column))
                        && below.share(row -> row.isNumber(column)) > 0.9);
    if (overNumbers) {
      diagnostics.warn(
          "header",
          document,
          first.line(),
          Quoting.of(String.join(" ", first.fields()))
              + " is taken for a header; if it is an edge, use --no-header");
    } else if (sample.separator() != Separator.BLANKS
        && below.rows().size() >= 3
        && below.share(row -> recurs(row, below, ends)) > 0.5) {
      diagnostics.warn(
          "header",
          document,
          first.line(),
          Quoting.of(String.join(" ", first.fields()))
              + " is taken for an edge; if it is a header, use --header");
    }
    return overNumbers;
  }
}
