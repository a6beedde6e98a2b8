package io.cruet.bench.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** One figure of Cruet and of a peer over several rounds, and the ratio of their medians. */
final class Comparison {
  /** The heading of the Markdown table whose rows {@link #print} gives. */
  static final String HEADING =
      "| Graph | Measure | Cruet | Peer | Ratio | By round |\n|---|---|---|---|---|---|";

  private final List<Double> ours = new ArrayList<>();
  private final List<Double> theirs = new ArrayList<>();

  void add(double ourFigure, double theirFigure) {
    ours.add(ourFigure);
    theirs.add(theirFigure);
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  /** Returns a number with three significant digits. */
  static String rounded(double value) {
    return new BigDecimal(value, new MathContext(3)).toPlainString();
  }

  boolean isEmpty() {
    return ours.isEmpty();
  }

  double ours() {
    return median(ours);
  }

  double theirs() {
    return median(theirs);
  }

  double ratio() {
    return ours() / theirs();
  }

  /** Prints a row for a figure that has no peer. */
  static void printAlone(String graph, String measure, double figure) {
    System.out.println("| " + graph + " | " + measure + " | " + rounded(figure) + " | | | |");
  }

  void print(String graph, String measure) {
    DoubleSummaryStatistics each =
        IntStream.range(0, ours.size())
            .mapToDouble(i -> ours.get(i) / theirs.get(i))
            .summaryStatistics();
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %s | %.2f | %.2f to %.2f |%n",
        graph,
        measure,
        rounded(ours()),
        rounded(theirs()),
        ratio(),
        each.getMin(),
        each.getMax());
  }
}
