package io.cruet.bench.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Checks one of Cruet's result files against the graph's edges, by plain sequential code, and
 * against the counts that GAP prints. A wrong answer throws {@link IllegalStateException}.
 */
final class ResultVerifier {
  private static final double DAMPING = 0.85;

  /** The largest relative error of a rank or a sum. */
  private static final double TOLERANCE = 1e-6;

  private final String graphName;
  private final InputEdges edges;

  /** The result's value for each vertex. */
  private final double[] values;

  /** Reads a TSV file, which must have one row for each vertex. */
  ResultVerifier(String graphName, InputEdges edges, Path result) throws IOException {
    this.graphName = graphName;
    this.edges = edges;
    this.values = new double[edges.vertices()];
    Arrays.fill(values, Double.NaN);
    try (BufferedReader lines = Files.newBufferedReader(result)) {
      lines.readLine();
      for (String line; (line = lines.readLine()) != null; ) {
        int tab = line.indexOf('\t');
        int vertex = Integer.parseInt(line, 0, tab, 10);
        if (vertex >= values.length || !Double.isNaN(values[vertex])) {
          throw wrong("there is a row too many, for vertex " + vertex);
        }
        values[vertex] = Double.parseDouble(line.substring(tab + 1));
      }
    }
    for (int vertex = 0; vertex < values.length; vertex++) {
      if (Double.isNaN(values[vertex])) {
        throw wrong("vertex " + vertex + " has no value");
      }
    }
  }

  /**
   * Returns the ranks after some Jacobi iterations. The rank of a vertex with no out-edges is
   * either shared among all vertices, as in Graphalytics, or lost, as in GAP and most textbooks.
   */
  static double[] pageRank(InputEdges edges, int iterations, boolean sharesDanglingRank) {
    int[] degrees = edges.outDegrees();
    int count = degrees.length;
    double[] ranks = new double[count];
    double[] shares = new double[count];
    Arrays.fill(ranks, 1.0 / count);
    for (int iteration = 0; iteration < iterations; iteration++) {
      double dangling = 0;
      for (int vertex = 0; vertex < count; vertex++) {
        shares[vertex] = DAMPING * ranks[vertex] / Math.max(1, degrees[vertex]);
        dangling += sharesDanglingRank && degrees[vertex] == 0 ? shares[vertex] : 0;
      }
      Arrays.fill(ranks, (1 - DAMPING + dangling) / count);
      edges.forEach((from, to, weight) -> ranks[to] += shares[from]);
    }
    return ranks;
  }

  /** Checks that every value is the expected one, but for rounding. */
  void matches(double[] expected) {
    for (int vertex = 0; vertex < values.length; vertex++) {
      if (values[vertex] != expected[vertex] && !isClose(values[vertex], expected[vertex])) {
        throw wrong("vertex " + vertex + " has " + values[vertex] + ", not " + expected[vertex]);
      }
    }
  }

  /**
   * Checks that each distance is the least that any in-edge offers, and that GAP reached as far.
   */
  void distances(int source, boolean weighted, long reachedByGap) {
    double[] least = new double[values.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    least[source] = 0;
    edges.forEach(
        (from, to, weight) ->
            least[to] = Math.min(least[to], values[from] + (weighted ? weight : 1)));
    for (int vertex = 0; vertex < values.length; vertex++) {
      if (values[vertex] != least[vertex]) {
        throw wrong(
            "vertex %d is at %s, but its best edge gives %s"
                .formatted(vertex, values[vertex], least[vertex]));
      }
    }
    long reached = DoubleStream.of(values).filter(Double::isFinite).count();
    if (reached != reachedByGap) {
      throw wrong(reached + " vertices are reached, and " + reachedByGap + " by GAP");
    }
  }

  /** Checks that no component is split, from the edges, and none merged, from GAP's count. */
  void components(long countedByGap) {
    edges.forEach(
        (from, to, weight) -> {
          if (values[from] != values[to]) {
            throw wrong("the neighbours " + from + " and " + to + " are in different components");
          }
        });
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    long count =
        1 + IntStream.range(1, sorted.length).filter(i -> sorted[i] != sorted[i - 1]).count();
    if (count != countedByGap) {
      throw wrong("there are " + count + " components, and " + countedByGap + " by GAP");
    }
  }

  /**
   * Takes the values for BFS depths, and returns what the source's betweenness dependencies must
   * add up to: a shortest path of d edges passes through d - 1 vertices.
   */
  double dependencySum() {
    return DoubleStream.of(values)
        .filter(depth -> depth > 0 && Double.isFinite(depth))
        .map(depth -> depth - 1)
        .sum();
  }

  /** Checks dependencies by their sum, because GAP's counts of paths overflow on a lattice. */
  void dependencies(double expectedSum) {
    double sum = DoubleStream.of(values).sum();
    if (sum != expectedSum && !isClose(sum, expectedSum)) {
      throw wrong("the dependencies add up to " + sum + ", not " + expectedSum);
    }
  }

  private static boolean isClose(double found, double expected) {
    return Math.abs(found / expected - 1) < TOLERANCE;
  }

  private IllegalStateException wrong(String how) {
    return new IllegalStateException("the answer on " + graphName + " is wrong: " + how);
  }

  /**
   * Returns the largest relative difference between two results. It is infinite if their lengths
   * differ, or if either holds a NaN.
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
