package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Parameter;
import java.util.List;

/**
 * The number of hops from a source along out-edges, or infinity. A vertex first gets mail in the
 * superstep that equals its depth, so it never reads any, and a pull stops at the first sender that
 * it finds. It costs O(V + E), in one superstep for each level.
 */
public final class BreadthFirstSearch extends DoubleVertex {
  private final Parameter<Long> source =
      declare(Parameter.ofVertex("source").describedAs("the vertex to start from"));

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.MIN;
  }

  @Override
  public void initialize() {
    setValue(Double.POSITIVE_INFINITY);
  }

  @Override
  public void compute(DoubleMessages messages) {
    if (superstep() == 0 ? id() == source.get() : value() == Double.POSITIVE_INFINITY) {
      setValue(superstep());
      sendToNeighbors(superstep() + 1);
    }
    voteToHalt();
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("depth", this::value));
  }
}
