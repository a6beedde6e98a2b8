package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.Neighbors;
import java.util.List;

/**
 * The number of triangles at each vertex, ignoring direction, self-loops and duplicate edges. The
 * job also reports their total. Each triangle is found once, by its corner with the highest id (on
 * a skewed graph, roughly the lowest degree), which reads its neighbours' edges from the shared
 * graph. It costs O(E^1.5), in two supersteps.
 */
public final class Triangles extends LongVertex {
  private final TriangleFinder finder =
      new TriangleFinder(this, declare(Neighbors.create()), false);
  private final LongAggregator total = declare(LongAggregator.sum("triangles").persistent());

  @Override
  public LongCombiner combiner() {
    return LongCombiner.SUM;
  }

  @Override
  public void compute(LongMessages messages) {
    if (superstep() == 0) {
      finder.credit();
      total.add(value());
    } else {
      setValue(value() + messages.next());
    }
    voteToHalt();
  }

  @Override
  public void betweenSupersteps(Master master) {
    master.report("triangles", (double) total.get());
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofLong("triangles", this::value));
  }
}
