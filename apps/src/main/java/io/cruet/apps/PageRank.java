package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleAggregator;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Kernel;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * PageRank by Jacobi iteration, as Graphalytics defines it: the rank of a vertex with no out-edges
 * is shared out like a jump, and ranks sum to 1. A jump goes to any vertex or, to personalise it,
 * to the sources. Each update costs O(V + E).
 */
public final class PageRank extends DoubleVertex {
  private final Parameter<Double> damping =
      declare(
          Parameter.ofDouble("damping")
              .orElse(0.85)
              .mustBe("from 0 to below 1", d -> d >= 0 && d < 1)
              .describedAs("the chance of following an edge"));
  private final Parameter<Double> tolerance =
      declare(
          Parameter.ofDouble("tolerance")
              .orElse(1e-10)
              .mustBe("at least 1e-14", t -> t >= 1e-14)
              .describedAs("the most rank that the last update may move"));
  private final Parameter<Integer> iterations =
      declare(
          Parameter.ofInt("iterations")
              .optional()
              .mustBe("at least 0", n -> n >= 0)
              .describedAs("exactly this many updates"));
  private final Parameter<List<Long>> sources =
      declare(Parameter.ofVertices("source").optional().describedAs("where jumps go"));
  private final Parameter<Boolean> weighted =
      declare(
          Parameter.ofBoolean("weighted")
              .orElse(false)
              .describedAs("follow edges in proportion to their weights"));
  private final DoubleAggregator stranded = declare(DoubleAggregator.sum("stranded"));
  private final DoubleAggregator change = declare(DoubleAggregator.sum("change"));

  private double lastChange; // the master's

  // What is the same for all vertices in a superstep, so that it is worked out once.
  private int preparedSuperstep = -1;
  private boolean personal;
  private boolean byWeight;
  private double follow;
  private double jump;

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.SUM;
  }

  @Override
  public @Nullable DoubleEdgeFunction edgeFunction() {
    return weighted.get() ? DoubleEdgeFunction.TIMES_WEIGHT : null;
  }

  @Override
  public void compute(DoubleMessages messages) {
    if (superstep() != preparedSuperstep) {
      prepare();
    }
    double received = messages.hasNext() ? messages.next() : 0;
    double rank = (personal && !isSource() ? 0 : jump) + follow * received;
    change.add(Math.abs(rank - value()));
    setValue(rank);
    double out = byWeight ? totalWeight() : outDegree();
    if (out == 0) {
      stranded.add(rank);
    } else {
      sendToNeighbors(rank / out);
    }
  }

  private void prepare() {
    preparedSuperstep = superstep();
    personal = sources.isPresent();
    byWeight = weighted.get();
    follow = superstep() == 0 ? 0 : damping.get();
    jump = jump(follow);
  }

  /** Returns the rank that jumps bring to each vertex where they can land. */
  private double jump(double d) {
    return (1 - d + d * stranded.get())
        * (1.0 / (sources.isPresent() ? sources.get().size() : vertexCount()));
  }

  private boolean isSource() {
    return sources.get().contains(id());
  }

  private double totalWeight() {
    return IntStream.range(0, outDegree()).mapToDouble(this::outWeight).sum();
  }

  @Override
  public @Nullable Kernel kernel() {
    return sources.isPresent() || weighted.get()
        ? null
        : Kernel.gas(
                """
                word merge(word a, word b) { return a + b; }
                int apply(Vertex *v) {
                  double rank = v->jump + v->damping * v->mail;
                  v->change = fabs(rank - v->value);
                  v->stranded = v->outDegree == 0 ? rank : 0;
                  v->value = rank;
                  return v->outDegree == 0 ? 0 : SEND;
                }
                word generate(const Vertex *v) { return v->value / v->outDegree; }
                """)
            .reading("damping", damping::get)
            .reading("jump", () -> jump(damping.get()))
            .addingTo("change", change)
            .addingTo("stranded", stranded);
  }

  @Override
  public void afterInitialize(Master master) {
    if (weighted.get() && minWeight() < 0) {
      master.fail("a weighted walk needs weights of 0 or more, and the lightest is " + minWeight());
    }
  }

  @Override
  public void betweenSupersteps(Master master) {
    // Each update moves less than the one before, until rounding is all that is left.
    boolean converged =
        change.get() < tolerance.get() || (superstep() > 1 && change.get() >= lastChange);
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
    return List.of(Column.ofDouble("rank", this::value));
  }
}
