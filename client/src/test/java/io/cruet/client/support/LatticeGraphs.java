package io.cruet.client.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded graphs with a road network's locality. */
public final class LatticeGraphs {
  private LatticeGraphs() {}

  /** Returns rows of two-way streets, of which a fifth are missing unless there is only one row. */
  public static RandomGraph of(int rows, int columns, long seed) {
    Random random = new Random(seed);
    List<RandomGraph.Edge> edges = new ArrayList<>();
    for (int from = 0; from < rows * columns; from++) {
      for (int to : new int[] {(from + 1) % columns == 0 ? -1 : from + 1, from + columns}) {
        if (to >= 0 && to < rows * columns && (rows == 1 || from == 0 || random.nextInt(5) > 0)) {
          double weight = 1 + random.nextInt(255);
          edges.add(new RandomGraph.Edge("" + from, "" + to, weight));
          edges.add(new RandomGraph.Edge("" + to, "" + from, weight));
        }
      }
    }
    return new RandomGraph(edges, true, List.of());
  }
}
