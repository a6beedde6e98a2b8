package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Neighbors;
import java.util.List;

/**
 * The local clustering coefficient, as Graphalytics defines it: the number of directed edges among
 * a vertex's k distinct neighbours, divided by k(k - 1). Self-loops and duplicate edges are
 * ignored. It uses the same method as {@link Triangles}, and costs O(E^1.5).
 */
public final class LocalClustering extends LongVertex {
  private final TriangleFinder finder = new TriangleFinder(this, declare(Neighbors.create()), true);
  private final LongField neighbors = declare(LongField.startingAt(0));

  @Override
  public LongCombiner combiner() {
    return LongCombiner.SUM;
  }

  @Override
  public void compute(LongMessages messages) {
    if (superstep() == 0) {
      neighbors.set(finder.credit());
    } else {
      setValue(value() + messages.next());
    }
    voteToHalt();
  }

  @Override
  public List<Column> columns() {
    return List.of(
        Column.ofDouble(
            "coefficient",
            () -> value() == 0 ? 0 : value() / (neighbors.get() * (neighbors.get() - 1.0))));
  }
}
