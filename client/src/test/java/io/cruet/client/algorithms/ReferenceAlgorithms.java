package io.cruet.client.algorithms;

import io.cruet.client.support.RandomGraph;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Plain sequential algorithms on an adjacency matrix, as oracles. Vertices go by the order of their
 * names.
 */
final class ReferenceAlgorithms {
  final List<String> names;
  private final int size;
  private final boolean directed;

  // By source and target: how many edges there are, and their total and greatest weights.
  private final double[][] count;
  private final double[][] total;
  private final double[][] heaviest;

  ReferenceAlgorithms(RandomGraph graph) {
    this.names = graph.names();
    this.size = names.size();
    this.directed = graph.directed();
    this.count = new double[size][size];
    this.total = new double[size][size];
    this.heaviest = new double[size][size];
    for (RandomGraph.Edge edge : graph.arcs()) {
      int from = names.indexOf(edge.source());
      int to = names.indexOf(edge.target());
      count[from][to]++;
      total[from][to] += edge.weight();
      heaviest[from][to] = Math.max(heaviest[from][to], edge.weight());
    }
  }

  private double[] vector(IntToDoubleFunction element) {
    return IntStream.range(0, size).mapToDouble(element).toArray();
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.range(0, size).mapToDouble(term).sum();
  }

  double[] weightedPersonalRanks(Set<String> sources, int iterations) {
    double[] jump = vector(v -> sources.contains(names.get(v)) ? 1.0 / sources.size() : 0);
    double[] out = vector(u -> sum(v -> total[u][v]));
    double[] ranks = jump;
    for (int i = 0; i < iterations; i++) {
      double[] old = ranks;
      ranks =
          vector(
              v ->
                  0.15 * jump[v]
                      + 0.85 * sum(u -> old[u] * (out[u] == 0 ? jump[v] : total[u][v] / out[u])));
    }
    return ranks;
  }

  double[] influence() {
    double[] out = vector(u -> Math.max(1, sum(v -> count[u][v])));
    double[] influence = new double[size];
    for (int i = 0; i < 15; i++) {
      double[] old = influence;
      influence = vector(v -> sum(u -> count[u][v] * (1 + 0.05 * old[u]) / out[u]));
    }
    return influence;
  }

  double[] times(double[] x, boolean transposed) {
    return vector(i -> sum(j -> (transposed ? total[j][i] : total[i][j]) * x[j]));
  }

  double[] widths(String source) {
    double[] widths =
        vector(
            v -> names.get(v).equals(source) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    Set<Integer> open = IntStream.range(0, size).boxed().collect(Collectors.toSet());
    while (!open.isEmpty()) {
      int u = Collections.max(open, Comparator.comparingDouble(v -> widths[v]));
      open.remove(u);
      open.stream()
          .filter(v -> count[u][v] > 0)
          .forEach(v -> widths[v] = Math.max(widths[v], Math.min(widths[u], heaviest[u][v])));
    }
    return widths;
  }

  private int[] neighbors(int v) {
    return IntStream.range(0, size).filter(u -> u != v && count[u][v] + count[v][u] > 0).toArray();
  }

  private long pairs(int v, BiPredicate<Integer, Integer> linked) {
    int[] near = neighbors(v);
    return IntStream.of(near)
        .mapToLong(a -> IntStream.of(near).filter(b -> a != b && linked.test(a, b)).count())
        .sum();
  }

  double[] triangles() {
    return vector(v -> pairs(v, (a, b) -> count[a][b] + count[b][a] > 0) / 2.0);
  }

  double[] clustering() {
    return vector(
        v -> pairs(v, (a, b) -> count[a][b] > 0) / Math.max(1.0, pairs(v, (a, b) -> true)));
  }

  List<String> communities(int iterations) {
    int[] labels = IntStream.range(0, size).toArray();
    for (int i = 0; i < iterations; i++) {
      int[] old = labels;
      labels =
          IntStream.range(0, size)
              .map(
                  v -> {
                    double[] votes = new double[size];
                    IntStream.range(0, size)
                        .forEach(u -> votes[old[u]] += count[v][u] + (directed ? count[u][v] : 0));
                    int best =
                        IntStream.range(0, size)
                            .reduce((a, b) -> votes[b] > votes[a] ? b : a)
                            .orElseThrow();
                    return votes[best] == 0 ? old[v] : best;
                  })
              .toArray();
    }
    return IntStream.of(labels).mapToObj(names::get).toList();
  }

  /** Counts shortest walks by powers of the matrix, and takes betweenness from its definition. */
  double[] betweenness(Predicate<String> isSource) {
    double[][] paths = new double[size][];
    double[][] hops = new double[size][];
    for (int s = 0; s < size; s++) {
      int source = s;
      paths[s] = vector(v -> v == source ? 1 : 0);
      hops[s] = vector(v -> v == source ? 0 : Double.NaN);
      double[] front = paths[s].clone();
      for (int depth = 1; DoubleStream.of(front).sum() > 0; depth++) {
        double[] old = front;
        front = vector(v -> paths[source][v] > 0 ? 0 : sum(u -> old[u] * count[u][v]));
        for (int v = 0; v < size; v++) {
          paths[s][v] += front[v];
          hops[s][v] = front[v] > 0 ? depth : hops[s][v];
        }
      }
    }
    return vector(
        v ->
            sum(
                    s ->
                        s == v || !isSource.test(names.get(s))
                            ? 0
                            : sum(
                                t ->
                                    t != v && hops[s][v] + hops[v][t] == hops[s][t]
                                        ? paths[s][v] * paths[v][t] / paths[s][t]
                                        : 0))
                / (directed ? 1 : 2));
  }
}
