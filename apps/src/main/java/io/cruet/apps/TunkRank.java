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
 * TunkRank, Tunkelang's measure of influence: the expected number of readers of a vertex's post,
 * where edges lead from followers. Each follower contributes {@code (1 + p * its influence) / its
 * out-degree}. It is computed by Jacobi iteration from 0, and each iteration costs O(V + E).
 */
public final class TunkRank extends DoubleVertex {
  private final Parameter<Double> retweet =
      declare(
          Parameter.ofDouble("p")
              .orElse(0.05)
              .mustBe("from 0 to below 1", p -> p >= 0 && p < 1)
              .describedAs("the chance that a reader passes a post on"));
  private final Parameter<Double> tolerance =
      declare(
          Parameter.ofDouble("tolerance")
              .orElse(1e-10)
              .mustBe("at least 1e-14", t -> t >= 1e-14)
              .describedAs("the share of the total that the last update may move"));
  private final Parameter<Integer> iterations =
      declare(
          Parameter.ofInt("iterations")
              .optional()
              .mustBe("at least 0", n -> n >= 0)
              .describedAs("exactly this many updates"));
  private final DoubleAggregator total = declare(DoubleAggregator.sum("total"));
  private final DoubleAggregator change = declare(DoubleAggregator.sum("change"));

  private double lastChange; // Only the master program uses this.

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.SUM;
  }

  @Override
  public void compute(DoubleMessages messages) {
    double influence = messages.hasNext() ? messages.next() : 0;
    total.add(influence);
    change.add(Math.abs(influence - value()));
    setValue(influence);
    if (outDegree() > 0) {
      sendToNeighbors((1 + retweet.get() * influence) / outDegree());
    }
  }

  @Override
  public void betweenSupersteps(Master master) {
    // Each iteration changes less than the one before, until only rounding error is left.
    boolean settled =
        change.get() <= tolerance.get() * total.get()
            || (superstep() > 1 && change.get() >= lastChange);
    boolean converged = superstep() > 0 && settled;
    lastChange = change.get();
    boolean last = iterations.isPresent() ? superstep() == iterations.get() : converged;
    if (last && converged) {
      master.halt();
    } else if (last) {
      master.haltUnconverged();
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("influence", this::value));
  }
}
