package io.cruet.master.internal.balance;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import java.util.function.IntToDoubleFunction;

/**
 * Estimates the work (the weight) in a range of vertex ids from its vertices and edges.
 *
 * @param below gives the total weight of all ids less than its argument
 */
public record RangeWeigher(IntToDoubleFunction below, int vertices, long edges) {
  /**
   * Creates a weigher for a graph. Edge offsets are prefix sums, so the weight below any id costs
   * two reads.
   */
  public static RangeWeigher of(StoredGraph graph, BalanceWeights balance) {
    return new RangeWeigher(
        id ->
            balance.vertex() * id
                + balance.inEdge() * graph.edgesIn(Direction.IN, 0, id)
                + balance.outEdge() * graph.edgesIn(Direction.OUT, 0, id),
        graph.vertexCount(),
        graph.header().arcs());
  }

  /** Returns the share of the whole weight that lies below an id. */
  double shareBelow(int id) {
    double whole = below.applyAsDouble(vertices);
    return whole == 0 ? (double) id / vertices : below.applyAsDouble(id) / whole;
  }

  /** Returns the id for which {@link #shareBelow} is closest to {@code share}. */
  int idAt(double share) {
    int low = 0;
    int high = vertices;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (shareBelow(middle) < share) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low > 0 && share - shareBelow(low - 1) < shareBelow(low) - share ? low - 1 : low;
  }
}
