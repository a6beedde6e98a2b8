package io.cruet.bench.internal;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** One row of the report: the medians of two sides' times, and their ratio. */
final class Comparison {
  private final List<Double> ours = new ArrayList<>();
  private final List<Double> prepare = new ArrayList<>();
  private final List<Double> theirs = new ArrayList<>();

  void add(double ourSeconds, double prepareSeconds, double theirSeconds) {
    ours.add(ourSeconds);
    prepare.add(prepareSeconds);
    theirs.add(theirSeconds);
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  double ratio() {
    return median(ours) / median(theirs);
  }

  void print(String graph, String measure) {
    DoubleSummaryStatistics each =
        IntStream.range(0, ours.size())
            .mapToDouble(i -> ours.get(i) / theirs.get(i))
            .summaryStatistics();
    String prepared =
        median(prepare) < 0.0005 ? "" : String.format(Locale.ROOT, "%.2f", median(prepare));
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.3f | %s | %.3f | %.2f | %.2f to %.2f |%n",
        graph,
        measure,
        median(ours),
        prepared,
        median(theirs),
        ratio(),
        each.getMin(),
        each.getMax());
  }
}
