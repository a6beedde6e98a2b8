package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleField;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Master;
import io.cruet.api.Neighbors;
import io.cruet.api.Parameter;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Betweenness centrality by Brandes' method, unweighted and unnormalised. Repeated edges make
 * distinct paths, and in an undirected graph a pair of vertices counts once. It is exact by
 * default; or the sum over given sources; or an estimate, scaled up from a sample of sources.
 *
 * <p>Each source is a phase. A search counts the shortest paths. Then the depths are woken as
 * levels, from the deepest up, and each vertex adds up what its successors have put on offer. That
 * costs O(V + E) for each source, and needs no in-edges.
 */
public final class Betweenness extends DoubleVertex {
  /** Up to this many edges are read one by one, which is cheaper than starting a walk. */
  private static final int FEW_EDGES = 8;

  private final Parameter<List<Long>> sources =
      declare(
          Parameter.ofVertices("source")
              .optional()
              .describedAs("count only the paths that start here"));
  private final Parameter<Integer> samples =
      declare(
          Parameter.ofInt("samples")
              .optional()
              .mustBe("at least 1", n -> n >= 1)
              .describedAs("estimate from this many random sources"));
  private final Parameter<Long> seed =
      declare(Parameter.ofLong("seed").orElse(1L).describedAs("picks the sample"));

  private final DoubleField paths = declare(DoubleField.startingAt(0));

  /**
   * One more than the dependency, for each path. Of a vertex's out-neighbours, only its successors
   * have set it when it looks.
   */
  private final DoubleField offer = declare(DoubleField.startingAt(0).shared());

  private final Neighbors far = declare(Neighbors.create());
  private long[] sample = {};
  private int sourcePhase = -1;
  private long source;
  private final long[] ends = new long[256];

  @Override
  public DoubleCombiner combiner() {
    return PathCounts::plus;
  }

  @Override
  public void afterInitialize(Master master) {
    if (sources.isPresent() && samples.isPresent()) {
      master.fail("give either sources or a number of samples, not both");
    }
  }

  @Override
  public void compute(DoubleMessages messages) {
    if (level() < 0) {
      lookAhead();
      voteToFinish();
    } else if (messages.hasNext()) {
      paths.set(messages.next());
      sendToNeighbors(paths.get());
      wakeAtLevel(-superstep());
      voteToFinish();
    } else {
      start();
    }
  }

  private void start() {
    if (phase() > 0) {
      offer.set(0);
    }
    if (id() == source()) {
      sendToNeighbors(1);
      voteToFinish();
    } else {
      voteToHalt();
    }
  }

  private void lookAhead() {
    double offered = outDegree() <= FEW_EDGES ? offeredByFew() : offeredByMany();
    double dependency = PathCounts.times(paths.get(), offered);
    setValue(value() + dependency);
    offer.set(PathCounts.over(1 + dependency, paths.get()));
  }

  private double offeredByFew() {
    double offered = 0;
    for (int edge = 0, degree = outDegree(); edge < degree; edge++) {
      offered = PathCounts.plus(offered, offer.getAt(outNeighbor(edge)));
    }
    return offered;
  }

  private double offeredByMany() {
    double offered = 0;
    far.outOf(id());
    for (int count = ends.length; count == ends.length; ) {
      count = far.read(ends, Long.MAX_VALUE);
      for (int i = 0; i < count; i++) {
        offered = PathCounts.plus(offered, offer.getAt(ends[i]));
      }
    }
    return offered;
  }

  private long sourceCount() {
    return sources.isPresent()
        ? sources.get().size()
        : samples.isPresent() ? Math.min(samples.get(), vertexCount()) : vertexCount();
  }

  /** Returns the current phase's source. Every vertex asks, so it is looked up once. */
  private long source() {
    if (sourcePhase != phase()) {
      source = findSource();
      sourcePhase = phase();
    }
    return source;
  }

  private long findSource() {
    if (sources.isPresent() || sourceCount() == vertexCount()) {
      return sources.isPresent() ? sources.get().get(phase()) : phase();
    }
    if (sample.length == 0) {
      sample =
          LongStream.iterate(Keys.mix(seed.get()), draw -> draw + 1)
              .map(draw -> Math.floorMod(Keys.mix(draw), vertexCount()))
              .distinct()
              .limit(sourceCount())
              .toArray();
    }
    return sample[phase()];
  }

  @Override
  public void betweenSupersteps(Master master) {
    if (master.isQuiet() && phase() + 1 < sourceCount()) {
      master.nextPhase();
    }
  }

  @Override
  public List<Column> columns() {
    double scale =
        (samples.isPresent() ? (double) vertexCount() / sourceCount() : 1) / (isDirected() ? 1 : 2);
    return List.of(Column.ofDouble("betweenness", () -> scale * value()));
  }
}
