package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleField;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongField;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Betweenness centrality by Brandes' method, unweighted and unnormalised. Repeated edges make
 * distinct paths, and in an undirected graph a pair of vertices counts once. It is exact by
 * default; or the sum over given sources; or an estimate, scaled up from a sample of sources.
 *
 * <p>Each source is a phase. A search counts the shortest paths, and then the depths, as levels
 * from the deepest up, pass their dependencies back. That costs O(V + E) for each source.
 */
public final class Betweenness extends DoubleVertex {
  private static final long UNSEEN = -1;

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

  /** The superstep in which the search reached the vertex. It stands in for the depth. */
  private final LongField reached = declare(LongField.startingAt(UNSEEN));

  private final DoubleField paths = declare(DoubleField.startingAt(0));
  private final DoubleField dependency = declare(DoubleField.startingAt(0));
  private long[] sample = {};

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
      passBack(messages);
    } else if (!messages.hasNext()) {
      reached.set(UNSEEN);
      if (id() == source()) {
        reached.set(Long.MAX_VALUE);
        sendToNeighbors(1);
      }
    } else if (reached.get() == UNSEEN) {
      reached.set(superstep());
      paths.set(messages.next());
      dependency.set(0);
      sendToNeighbors(paths.get());
      wakeAtLevel(-superstep());
    }
    voteToHalt();
  }

  /**
   * A depth is woken with no mail. Of those that then get its mail, only the depth above are its
   * predecessors.
   */
  private void passBack(DoubleMessages messages) {
    if (!messages.hasNext()) {
      setValue(value() + dependency.get());
      sendToInNeighbors(PathCounts.over(1 + dependency.get(), paths.get()));
    } else if (reached.get() == -level() - 1) {
      dependency.set(PathCounts.times(paths.get(), messages.next()));
    }
  }

  private long sourceCount() {
    return sources.isPresent()
        ? sources.get().size()
        : samples.isPresent() ? Math.min(samples.get(), vertexCount()) : vertexCount();
  }

  private long source() {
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
