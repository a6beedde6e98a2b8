package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Parameter;
import java.util.List;

/**
 * The width of the widest path from any source along out-edges, where a path's width is its
 * smallest weight. A source has infinity, and an unreachable vertex has minus infinity. As in
 * Bellman-Ford, a vertex sends its width to its neighbours whenever it improves. It costs O(V E) at
 * worst, and usually a few times O(E).
 */
public final class WidestPaths extends DoubleVertex {
  private final Parameter<List<Long>> sources =
      declare(Parameter.ofVertices("source").describedAs("where to start"));

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.MAX;
  }

  @Override
  public DoubleEdgeFunction edgeFunction() {
    return Math::min;
  }

  @Override
  public boolean isMonotone() {
    return true;
  }

  @Override
  public void initialize() {
    setValue(Double.NEGATIVE_INFINITY);
  }

  @Override
  public void compute(DoubleMessages messages) {
    double offer =
        messages.hasNext()
            ? messages.next()
            : sources.get().contains(id()) ? Double.POSITIVE_INFINITY : value();
    if (offer > value()) {
      setValue(offer);
      sendToNeighbors(offer);
    }
    voteToHalt();
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("width", this::value));
  }
}
