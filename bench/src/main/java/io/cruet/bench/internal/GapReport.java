package io.cruet.bench.internal;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Prints Cruet's times over GAP's as the Markdown tables of the README and the manual. */
final class GapReport {
  /** The measurements of one algorithm on one graph. */
  static final class Row {
    final String graph;
    final String algorithm;
    final Comparison warm = new Comparison();

    /** Cruet's first run in a new JVM, against GAP's warm kernel. */
    final Comparison first = new Comparison();

    /** Empty if whole commands were not timed. */
    final Comparison whole = new Comparison();

    private final Comparison bytesAnEdge = new Comparison();
    private final List<ProcessRunner.Job> commands = new ArrayList<>();

    Row(String graph, String algorithm) {
      this.graph = graph;
      this.algorithm = algorithm;
    }

    void addCommands(ProcessRunner.Job ours, ProcessRunner.Run theirs) {
      double edges = ours.figure("edges");
      whole.add(ours.run().seconds(), theirs.seconds());
      bytesAnEdge.add(ours.run().peakBytes() / edges, theirs.peakBytes() / edges);
      commands.add(ours);
    }

    private double median(String figure) {
      return Comparison.median(commands.stream().map(job -> job.figure(figure)).toList());
    }
  }

  /** One of the three things that are timed. */
  enum Timing {
    WHOLE("Whole command"),
    FIRST("First run"),
    WARM("Warm kernel");

    final String title;

    Timing(String title) {
      this.title = title;
    }

    Comparison of(Row row) {
      return switch (this) {
        case WHOLE -> row.whole;
        case FIRST -> row.first;
        case WARM -> row.warm;
      };
    }
  }

  private final PrintStream out;
  private final List<Row> rows = new ArrayList<>();

  /** Prints the heading of the main table, whose rows follow as they are measured. */
  GapReport(PrintStream out, String title) {
    this.out = out;
    out.println("\n### " + title);
    heading(
        Stream.of(
            "Graph",
            "Algorithm",
            "Whole command",
            "First run",
            "Warm kernel",
            "GAP's command",
            "GAP's kernel"));
  }

  void add(Row row) {
    rows.add(row);
    line(
        Stream.of(row.graph, row.algorithm),
        Stream.of(Timing.values())
            .map(timing -> timing.of(row))
            .map(times -> times.isEmpty() ? "" : ratio(times.ratio())),
        Stream.of(row.whole, row.warm).map(times -> times.isEmpty() ? "" : time(times.theirs())));
  }

  List<Row> rows() {
    return List.copyOf(rows);
  }

  /** Prints the geometric mean over the graphs for each algorithm, and that of all rows. */
  void printMeans() {
    List<String> algorithms = rows.stream().map(row -> row.algorithm).distinct().toList();
    heading(
        Stream.of(
                List.of("Cruet's time over GAP's"), algorithms, List.of("Geometric mean", "Worst"))
            .flatMap(List::stream));
    for (Timing timing : Timing.values()) {
      Function<Stream<Row>, DoubleStream> ratios =
          some -> some.mapToDouble(row -> timing.of(row).ratio());
      line(
          Stream.of(timing.title),
          algorithms.stream()
              .map(name -> rows.stream().filter(row -> row.algorithm.equals(name)))
              .map(some -> geometricMean(ratios.apply(some))),
          Stream.of(
              geometricMean(ratios.apply(rows.stream())),
              ratio(ratios.apply(rows.stream()).max().orElseThrow())));
    }
  }

  /** Prints where the time of each whole command goes, and its peak memory. */
  void printCommands() {
    List<String> phases =
        List.of("loadSeconds", "prepareSeconds", "computeSeconds", "writeSeconds");
    heading(
        Stream.of(
            "Graph",
            "Algorithm",
            "Loading",
            "Preparing",
            "Computing",
            "Writing",
            "Start and exit",
            "Peak bytes an edge (GAP's)"));
    for (Row row : rows) {
      if (!row.whole.isEmpty()) {
        double rest = row.whole.ours() - phases.stream().mapToDouble(row::median).sum();
        line(
            Stream.of(row.graph, row.algorithm),
            phases.stream().map(phase -> time(row.median(phase))),
            Stream.of(
                time(rest),
                String.format(
                    Locale.ROOT, "%.1f (%.1f)", row.bytesAnEdge.ours(), row.bytesAnEdge.theirs())));
      }
    }
  }

  private static String geometricMean(DoubleStream ratios) {
    return ratio(Math.exp(ratios.map(Math::log).average().orElseThrow()));
  }

  private static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.2f", ratio);
  }

  private static String time(double seconds) {
    return seconds < 1
        ? String.format(Locale.ROOT, seconds < 0.01 ? "%.1f ms" : "%.0f ms", 1000 * seconds)
        : Comparison.rounded(seconds) + " s";
  }

  private void heading(Stream<String> titles) {
    List<String> cells = titles.toList();
    out.println("\n| " + String.join(" | ", cells) + " |\n" + "|---".repeat(cells.size()) + "|");
  }

  private void line(Stream<String> left, Stream<String> middle, Stream<String> right) {
    out.println(
        Stream.concat(Stream.concat(left, middle), right)
            .collect(Collectors.joining(" | ", "| ", " |")));
  }
}
