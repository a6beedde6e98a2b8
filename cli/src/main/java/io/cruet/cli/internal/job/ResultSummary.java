package io.cruet.cli.internal.job;

import io.cruet.cli.internal.console.TableOutput;
import io.cruet.client.Result;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Summarises a job's result in a few lines, for display on a terminal. */
final class ResultSummary {
  private static final int ROWS = 10;
  private static final int MAX_CELL = 50;

  private ResultSummary() {}

  static String headline(String program, RunStats figures) {
    return String.format(
            Locale.ROOT,
            "%s on %,d vertices and %,d edges: %,d supersteps in %.2f s, after %.2f s of loading",
            program,
            figures.graph().vertices(),
            figures.graph().edges(),
            figures.lastRun().supersteps(),
            figures.computeSeconds(),
            figures.loadSeconds() + figures.prepareSeconds())
        + figures.lastRun().figures().entrySet().stream()
            .map(figure -> "\n" + figure.getKey() + ": " + CellFormatter.brief(figure.getValue()))
            .collect(Collectors.joining());
  }

  /** Shows the highest numbers, or the commonest labels, or else just the first rows. */
  static String of(String program, RunStats figures, Result result) {
    List<Result.Row> top = result.top(ROWS);
    String body = top.isEmpty() ? labels(result, figures.graph().vertices()) : highest(result, top);
    return headline(program, figures)
        + "\n\n"
        + body
        + "\n\nFor every row, add --output FILE or use a pipe.";
  }

  private static String highest(Result result, List<Result.Row> top) {
    long infinite = 0;
    for (Result.Row row : result) {
      infinite += row.value() instanceof Double number && number.isInfinite() ? 1 : 0;
    }
    return "Highest "
        + result.columns().get(0)
        + ":\n"
        + rows(result, top)
        + (infinite == 0
            ? ""
            : String.format(Locale.ROOT, "\n\nIt is infinite at %,d of the vertices.", infinite));
  }

  private static String labels(Result result, long vertices) {
    Map<String, Long> counts = new LinkedHashMap<>();
    List<Result.Row> first = new ArrayList<>();
    for (Result.Row row : result) {
      if (row.value() instanceof String label) {
        counts.merge(label, 1L, Long::sum);
      }
      if (first.size() < ROWS) {
        first.add(row);
      }
    }
    if (counts.isEmpty() || counts.size() > vertices / 2) {
      return "First rows:\n" + rows(result, first);
    }
    List<List<String>> table =
        new ArrayList<>(List.of(List.of(result.columns().get(0), "vertices")));
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(ROWS)
        .forEach(
            entry ->
                table.add(
                    List.of(entry.getKey(), String.format(Locale.ROOT, "%,d", entry.getValue()))));
    return String.format(Locale.ROOT, "Commonest of %,d values:\n", counts.size()) + align(table);
  }

  private static String rows(Result result, List<Result.Row> rows) {
    List<List<String>> table = new ArrayList<>();
    table.add(Stream.concat(Stream.of("vertex"), result.columns().stream()).toList());
    for (Result.Row row : rows) {
      table.add(
          Stream.concat(
                  Stream.of(row.name()),
                  result.columns().stream().map(column -> CellFormatter.brief(row.value(column))))
              .toList());
    }
    return align(table);
  }

  private static String shorten(String cell) {
    return cell.length() > MAX_CELL ? cell.substring(0, MAX_CELL - 3) + "..." : cell;
  }

  private static String align(List<List<String>> table) {
    return TableOutput.align(
        table.stream().map(row -> row.stream().map(ResultSummary::shorten).toList()).toList());
  }
}
