package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import java.util.List;

/**
 * The k-core decomposition. A vertex's core number is the largest k for which it lies in a subgraph
 * whose degrees are all at least k. Direction, self-loops and duplicate edges are ignored. Vertices
 * are removed (peeled) in the order of their remaining degrees, as in Batagelj and Zaversnik's
 * method, with one level for each k. It costs O(V + E).
 */
public final class CoreNumbers extends LongVertex {
  private final DistinctNeighbors neighbors = new DistinctNeighbors();

  @Override
  public LongCombiner combiner() {
    return LongCombiner.SUM;
  }

  /**
   * A vertex's value is its remaining degree until it is peeled, and then the bitwise complement of
   * its core number.
   */
  @Override
  public void initialize() {
    setValue(neighbors.collect(this));
  }

  @Override
  public void compute(LongMessages messages) {
    if (value() >= 0) {
      setValue(value() - (messages.hasNext() ? messages.next() : 0));
      if (value() > level()) {
        wakeAtLevel(value());
      } else {
        peel();
      }
    }
    voteToHalt();
  }

  private void peel() {
    setValue(~level());
    for (int i = neighbors.collect(this) - 1; i >= 0; i--) {
      sendTo(neighbors.id(i), 1);
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofLong("core", () -> Math.max(value(), ~value())));
  }
}
