package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks Cruet's result against what GAP prints of its own, and against the edges themselves. */
final class ResultVerifier {
  private final BenchmarkGraph graph;

  /** By name; NaN where Cruet has no vertex. */
  private final double[] values;

  ResultVerifier(BenchmarkGraph graph, Path result) throws IOException {
    this.graph = graph;
    this.values = new double[graph.ids];
    Arrays.fill(values, Double.NaN);
    try (Stream<String> lines = Files.lines(result)) {
      lines
          .skip(1)
          .forEach(
              line -> {
                int tab = line.indexOf('\t');
                values[Integer.parseInt(line.substring(0, tab))] =
                    Double.parseDouble(line.substring(tab + 1));
              });
    }
  }

  private DoubleStream present() {
    return DoubleStream.of(values).filter(value -> !Double.isNaN(value));
  }

  /** GAP lets the rank of vertices with no out-edges leak away, which scales all ranks alike. */
  void ranks(ProcessRunner.Run gap) {
    List<MatchResult> top =
        Pattern.compile("(?m)^(\\d+):(\\S+)$").matcher(gap.output()).results().toList();
    require(!top.isEmpty(), "GAP printed no ranks");
    double scale = present().max().orElseThrow() / Double.parseDouble(top.get(0).group(2));
    for (MatchResult theirs : top) {
      double ratio =
          values[Integer.parseInt(theirs.group(1))] / scale / Double.parseDouble(theirs.group(2));
      require(
          Math.abs(ratio - 1) < 0.005,
          "the rank of " + theirs.group(1) + " is " + ratio + " times GAP's");
    }
  }

  /**
   * GAP prints only how many vertices it reached, so the distances are also proved from the edges.
   */
  void distances(ProcessRunner.Run gap, int from, boolean weighted) throws IOException {
    long reached = present().filter(Double::isFinite).count();
    long theirs = gap.number("Tree (?:has|reaches) (\\d+) nodes");
    require(reached == theirs, reached + " vertices are reached, and " + theirs + " by GAP");
    double[] best = new double[values.length];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    best[from] = 0;
    graph.forEachEdge(
        (source, target, weight) ->
            best[target] = Math.min(best[target], values[source] + (weighted ? weight : 1)));
    for (int vertex = 0; vertex < values.length; vertex++) {
      if (!Double.isNaN(values[vertex]) && values[vertex] != best[vertex]) {
        require(
            false,
            "vertex "
                + vertex
                + " is at "
                + values[vertex]
                + ", but its best edge gives "
                + best[vertex]);
      }
    }
  }

  /** Returns what the dependencies of a source must add up to, if these are the depths from it. */
  double innerVertices() {
    return present()
        .filter(depth -> depth > 0 && Double.isFinite(depth))
        .map(depth -> depth - 1)
        .sum();
  }

  /**
   * GAP's counts of paths overflow on a lattice, so the dependencies are checked by their sum
   * instead.
   */
  void dependencies(double sum) {
    require(
        Math.abs(present().sum() / sum - 1) < 1e-6,
        "the dependencies add up to " + present().sum() + ", not " + sum);
  }

  void components(ProcessRunner.Run gap) {
    int[] sizes = new int[values.length];
    present().forEach(label -> sizes[(int) label]++);
    long untouched = gap.number("Graph has (\\d+) nodes") - present().count();
    long ours = IntStream.of(sizes).filter(size -> size > 0).count();
    long theirs = gap.number("There are (\\d+) components") - untouched;
    require(ours == theirs, "there are " + ours + " components, and " + theirs + " by GAP");
    require(
        IntStream.of(sizes).max().orElseThrow() == gap.number("(?m)^\\d+:(\\d+)$"),
        "the largest components differ");
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException("the answers on " + graph.name + " disagree: " + otherwise);
    }
  }

  /**
   * Returns the largest relative difference between two results, which is infinite if they do not
   * even compare.
   */
  static double difference(double[] found, double[] expected) {
    double largest =
        found.length != expected.length
            ? Double.NaN
            : IntStream.range(0, found.length)
                .filter(i -> found[i] != expected[i])
                .mapToDouble(i -> Math.abs(found[i] / expected[i] - 1))
                .reduce(0, Math::max);
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }
}
