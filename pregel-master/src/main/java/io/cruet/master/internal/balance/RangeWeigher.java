package io.cruet.master.internal.balance;

import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import java.util.function.IntToDoubleFunction;

/**
 * Weighs ranges of ids.
 *
 * @param below gives the weight of all ids below one
 */
public record RangeWeigher(IntToDoubleFunction below, int vertices, long edges) {
  /** Offsets are running totals already, so the weight below any id costs two reads. */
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

  /** Returns the id below which the share is nearest to a goal. */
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
