package io.cruet.master.internal.balance;

import io.cruet.graph.BadInputException;
import java.util.stream.DoubleStream;

/** The cost of a vertex, an in-edge and an out-edge, for balancing the load of partitions. */
public record BalanceWeights(double vertex, double inEdge, double outEdge) {

  /** From the measured costs in docs/performance.md. */
  public static final BalanceWeights DEFAULT = new BalanceWeights(14, 1, 0.4);

  private static final double MAX_WEIGHT = 1e9;

  public BalanceWeights {
    if (!DoubleStream.of(vertex, inEdge, outEdge)
            .allMatch(weight -> weight >= 0 && weight <= MAX_WEIGHT)
        || vertex + inEdge + outEdge == 0) {
      throw new BadInputException(
          "the weights of --balance must be from 0 to 1e9, and not all 0, unlike "
              + vertex
              + ":"
              + inEdge
              + ":"
              + outEdge);
    }
  }
}
