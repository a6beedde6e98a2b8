package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleAggregator;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.List;

/**
 * PageRank by Jacobi iteration, as Graphalytics defines it: weights are ignored, the rank of a
 * vertex with no out-edges is shared by all, and ranks sum to 1. Each update costs O(V + E).
 */
public final class PageRank extends DoubleVertex {
  private final Parameter<Double> damping =
      declare(
          Parameter.ofDouble("damping")
              .orElse(0.85)
              .mustBe("from 0 to below 1", d -> d >= 0 && d < 1));
  private final Parameter<Double> tolerance =
      declare(
          Parameter.ofDouble("tolerance").orElse(1e-10).mustBe("at least 1e-14", t -> t >= 1e-14));
  private final Parameter<Integer> iterations =
      declare(Parameter.ofInt("iterations").optional().mustBe("at least 0", n -> n >= 0));
  private final DoubleAggregator stranded = declare(DoubleAggregator.sum("stranded"));
  private final DoubleAggregator change = declare(DoubleAggregator.sum("change"));

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.SUM;
  }

  @Override
  public void compute(DoubleMessages messages) {
    double d = superstep() == 0 ? 0 : damping.get();
    double received = messages.hasNext() ? messages.next() : 0;
    double rank = (1 - d + d * stranded.get()) / vertexCount() + d * received;
    change.add(Math.abs(rank - value()));
    setValue(rank);
    if (outDegree() == 0) {
      stranded.add(rank);
    } else {
      sendToNeighbors(rank / outDegree());
    }
  }

  @Override
  public void betweenSupersteps(Master master) {
    boolean converged = change.get() < tolerance.get();
    boolean last = iterations.isPresent() ? superstep() == iterations.get() : converged;
    if (last && converged) {
      master.halt();
    } else if (last) {
      master.haltUnconverged();
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("rank", this::value));
  }
}
