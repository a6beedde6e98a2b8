package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.List;

/**
 * Distances from a source along out-edges, or infinity, by Bellman and Ford's method: a vertex
 * tells its neighbours whenever its distance falls. It takes a superstep for each hop of the
 * longest shortest path, and at worst O(V E).
 */
public final class ShortestPaths extends DoubleVertex {
  private final Parameter<Long> source =
      declare(Parameter.ofVertex("source").describedAs("the vertex to start from"));

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.MIN;
  }

  @Override
  public DoubleEdgeFunction edgeFunction() {
    return DoubleEdgeFunction.PLUS_WEIGHT;
  }

  @Override
  public void initialize() {
    setValue(Double.POSITIVE_INFINITY);
  }

  @Override
  public void compute(DoubleMessages messages) {
    double offer = messages.hasNext() ? messages.next() : id() == source.get() ? 0 : value();
    if (offer < value()) {
      setValue(offer);
      sendToNeighbors(offer);
    }
    voteToHalt();
  }

  @Override
  public void betweenSupersteps(Master master) {
    // A path with as many edges as there are vertices repeats one, and can only gain by a cycle.
    if (superstep() >= vertexCount() && !master.isQuiet()) {
      master.fail("there is a negative cycle within reach of the source, so no path is shortest");
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("distance", this::value));
  }
}
