package io.cruet.graph.internal.build;

import io.cruet.graph.internal.layout.Adjacency;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.Namespace;
import java.util.DoubleSummaryStatistics;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Copies sorted edges without the loops and, of each set of repeats, all but the lightest. */
final class Simplifier {
  private interface Visitor {
    void visit(int thread, int vertex, int neighbor, double weight);
  }

  private Simplifier() {}

  /** Stores the simple graph's out-edges, and returns its degrees. */
  static Degrees build(Namespace graph, RegionGroup into, Adjacency raw, Team team) {
    int[] out = new int[raw.vertexCount()];
    AtomicIntegerArray in = new AtomicIntegerArray(out.length);
    PerThread<DoubleSummaryStatistics> weights =
        new PerThread<>(team, thread -> new DoubleSummaryStatistics());
    forEachKept(
        raw,
        team,
        (thread, vertex, neighbor, weight) -> {
          out[vertex]++;
          in.incrementAndGet(neighbor);
          weights.get(thread).accept(weight);
        });
    double minWeight = weights.all().stream().mapToDouble(seen -> seen.getMin()).min().orElse(1);
    Degrees degrees = new Degrees(out.length, id -> out[id], in::get, 0, minWeight);
    String prefix = Direction.OUT.prefix();

    try (EdgeSorter sorter =
        EdgeSorter.ofAdjacency(
            graph,
            into,
            prefix,
            Buckets.forAdjacency(degrees.outOffsets(), 1),
            raw.weightType(),
            team)) {
      forEachKept(
          raw,
          team,
          (thread, vertex, neighbor, weight) ->
              sorter.scatter(thread).add(vertex, neighbor, weight));
      sorter.finishBand();
    }
    return degrees;
  }

  private static void forEachKept(Adjacency raw, Team team, Visitor visitor) {
    team.forRanges(
        raw.vertexCount(),
        1024,
        (thread, from, to) -> {
          try (EdgeCursor edges = raw.cursor(true)) {
            for (int vertex = from; vertex < to; vertex++) {
              int previous = -1;
              edges.moveTo(vertex);
              while (edges.nextRun()) {
                for (int i = edges.from(); i < edges.to(); i++) {
                  int neighbor = edges.neighbors()[i];
                  if (neighbor != vertex && neighbor != previous) {
                    visitor.visit(thread, vertex, neighbor, edges.weight(i));
                  }
                  previous = neighbor;
                }
              }
            }
          }
        });
  }
}
