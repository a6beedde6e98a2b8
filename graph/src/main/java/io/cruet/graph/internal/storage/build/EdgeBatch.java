package io.cruet.graph.internal.storage.build;

/** One thread's buffer of edges, small enough to stay in its core's cache. */
final class EdgeBatch {
  static final int CAPACITY = 1 << 14;

  final int[] sources = new int[CAPACITY];
  final int[] targets = new int[CAPACITY];
  final double[] weights = new double[CAPACITY];
  final int[] packed = new int[CAPACITY + 2];
  int size;

  /** Whether the edges go both ways even if the graph is directed. */
  boolean twoWay;

  void dropLoops() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      sources[kept] = sources[i];
      targets[kept] = targets[i];
      weights[kept] = weights[i];
      kept += sources[i] == targets[i] ? 0 : 1;
    }
    size = kept;
  }
}
