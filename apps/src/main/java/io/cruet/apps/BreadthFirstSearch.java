package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Kernel;
import io.cruet.api.LongField;
import io.cruet.api.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The number of hops from the nearest source along out-edges, or infinity. A vertex first gets mail
 * in the superstep that equals its depth, so it need not read any, and a pull stops at the first
 * sender that it finds. Of several predecessors it takes the smallest name. It costs O(V + E), in
 * one superstep for each level.
 */
public final class BreadthFirstSearch extends DoubleVertex {
  private final transient SourceSet sources =
      new SourceSet(declare(Parameter.ofVertices("source").describedAs("where to start")));
  private final Parameter<Boolean> predecessors = declare(ShortestPaths.predecessors());
  private final LongField predecessor = declare(LongField.startingAt(-1));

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
    if (superstep() == 0 && !sources.contains(id())) {
      voteToHalt();
      return;
    }
    if (predecessors.get() && superstep() > 0) {
      predecessor.set(Keys.idIn(messages.next()));
    }
    setValue(superstep());
    sendToNeighbors(predecessors.get() ? Keys.asDouble(Keys.byName(this)) : 0);
    voteToFinish();
  }

  @Override
  public @Nullable Kernel kernel() {
    return predecessors.get()
        ? null
        : Kernel.bsp(
            """
            word generate(word depth, double weight) { return depth; }
            word merge(word a, word b) { return a; }
            int apply(Vertex *v) {
              v->value = v->superstep;
              return SEND | FINISH;
            }
            """);
  }

  @Override
  public List<Column> columns() {
    Column depth = Column.ofDouble("depth", this::value);
    return predecessors.get()
        ? List.of(depth, Column.ofVertex("predecessor", predecessor::get))
        : List.of(depth);
  }
}
