package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.store.Namespace;
import java.util.DoubleSummaryStatistics;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Copies sorted edges without the loops and, of each set of repeats, all but the lightest. */
final class EdgeDeduplicator {
  private interface Visitor {
    void visit(int thread, int vertex, int neighbor, double weight);
  }

  private EdgeDeduplicator() {}

  /** Stores the simple graph's out-edges, and returns its degrees. */
  static DegreeOffsets build(Namespace graph, RegionGroup into, Adjacency raw, ThreadPool pool) {
    int[] out = new int[raw.vertexCount()];
    AtomicIntegerArray in = new AtomicIntegerArray(out.length);
    PerThread<DoubleSummaryStatistics> weights =
        new PerThread<>(pool, thread -> new DoubleSummaryStatistics());
    forEachKept(
        raw,
        pool,
        (thread, vertex, neighbor, weight) -> {
          out[vertex]++;
          in.incrementAndGet(neighbor);
          weights.get(thread).accept(weight);
        });
    double minWeight = weights.all().stream().mapToDouble(seen -> seen.getMin()).min().orElse(1);
    DegreeOffsets degrees = new DegreeOffsets(out.length, 0, minWeight);
    for (int id = 0; id < out.length; id++) {
      degrees.set(id, out[id], in.get(id));
    }
    String prefix = Direction.OUT.prefix();

    try (EdgeSorter sorter =
        EdgeSorter.ofAdjacency(
            graph,
            into,
            prefix,
            VertexBuckets.forAdjacency(degrees.offsets(Direction.OUT), 1),
            raw.weightType(),
            pool)) {
      forEachKept(
          raw,
          pool,
          (thread, vertex, neighbor, weight) ->
              sorter.scatter(thread).add(vertex, neighbor, weight));
      sorter.finishBand();
    }
    return degrees;
  }

  private static void forEachKept(Adjacency raw, ThreadPool pool, Visitor visitor) {
    pool.forRanges(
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
