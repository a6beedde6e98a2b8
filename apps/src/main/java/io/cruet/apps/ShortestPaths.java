package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleAggregator;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleField;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Kernel;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongField;
import io.cruet.api.Master;
import io.cruet.api.ObjectField;
import io.cruet.api.Parameter;
import io.cruet.api.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Distances along out-edges, or infinity. With several sources there is a column for each, after
 * the distance from the nearest.
 *
 * <p>The method is Meyer and Sanders' delta-stepping: a vertex whose distance falls tells its
 * neighbours when its bucket's turn comes, so that it seldom tells them twice, and the cost is near
 * O(V + E) for each source. With negative weights it is Bellman and Ford's, at worst O(V E), and a
 * negative cycle fails the job. Predecessors come from a search over the edges that lie on shortest
 * paths: of those with the fewest hops, each is the smallest name.
 */
public final class ShortestPaths extends DoubleVertex {
  /** A bucket is this many typical weights wide, divided by the degree at a typical edge's end. */
  private static final double WIDTH = 128;

  /** The width where the engine queues the distances, and a bucket costs no barrier. */
  private static final double QUEUE_WIDTH = 24;

  /** One vertex in this many is sampled. */
  private static final int SAMPLING = 31;

  private final Parameter<List<Long>> sources =
      declare(Parameter.ofVertices("source").describedAs("where to start"));
  private final Parameter<Boolean> predecessors = declare(predecessors());
  private final Priority nearestFirst = declare(Priority.of(this::bucketOf));
  private final DoubleAggregator degrees = declare(DoubleAggregator.sum("degrees").persistent());
  private final DoubleAggregator squares =
      declare(DoubleAggregator.sum("squared degrees").persistent());
  private final LongAggregator samples = declare(LongAggregator.sum("weights").persistent());
  private final LongAggregator exponents =
      declare(LongAggregator.sum("exponents of weights").persistent());
  private final DoubleField published =
      declare(DoubleField.startingAt(Double.POSITIVE_INFINITY).shared());
  private final LongField predecessor = declare(LongField.startingAt(-1));
  private final ObjectField<List<Path>> earlier = declare(ObjectField.startingAt(ArrayList::new));
  private final NegativeCycles cycles =
      new NegativeCycles(
          this,
          published,
          declare(LongField.startingAt(-1).shared()),
          declare(LongAggregator.min("on a negative cycle")));

  /** The superstep in which the current phase started. */
  private final LongAggregator phaseStart =
      declare(LongAggregator.max("start of the phase").persistent());

  private double typicalDegree;
  private int sourcePhase = -1;
  private long source;
  private double bucketsPerUnit;

  /** The end of a shortest path from one source. */
  private record Path(double distance, long predecessor) {}

  static Parameter<Boolean> predecessors() {
    return Parameter.ofBoolean("predecessors")
        .orElse(false)
        .describedAs("also give the vertex before each on a shortest path");
  }

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.MIN;
  }

  @Override
  public DoubleEdgeFunction edgeFunction() {
    return DoubleEdgeFunction.PLUS_WEIGHT;
  }

  @Override
  public boolean isMonotone() {
    return minWeight() >= 0 && !predecessors.get();
  }

  @Override
  public void initialize() {
    setValue(Double.POSITIVE_INFINITY);
    if ((int) id() % SAMPLING == SAMPLING / 2) {
      sample();
    }
  }

  /**
   * Adds this vertex's degree, and the weight of one of its edges, to what the width of a bucket is
   * chosen from.
   */
  private void sample() {
    int degree = outDegree();
    degrees.add(degree);
    squares.add((double) degree * degree);
    if (degree > 0 && outWeight(degree / 2) > 0) {
      samples.add(1);
      exponents.add(Math.getExponent(outWeight(degree / 2)));
    }
  }

  @Override
  public void compute(DoubleMessages messages) {
    if (nearestFirst.isFollowed() && messages.hasNext()) {
      relax(messages.next());
    } else if (isTracing()) {
      trace(messages);
    } else if (messages.hasNext()) {
      if (isSettled()) {
        voteToFinish();
      } else {
        offer(messages.next());
      }
    } else if (level() == 0) {
      start();
    } else if (levelOf(value()) == level()) {
      sendToNeighbors(value());
    }
    voteToHalt();
  }

  /**
   * The engine holds each distance back until its bucket's turn. Where it does not, {@link #offer}
   * does that with levels.
   */
  private void relax(double distance) {
    if (distance < value()) {
      setValue(distance);
      sendToNeighbors(distance);
    }
  }

  /**
   * While buckets are in step, every vertex at under half the current level has told its
   * neighbours, so its distance is final.
   */
  private boolean isSettled() {
    return 2 * value() * bucketsPerUnit + 2 < level() && bucketsPerUnit > 0;
  }

  private void start() {
    if (phase() > 0) {
      earlier.get().add(new Path(value(), predecessor.get()));
      setValue(Double.POSITIVE_INFINITY);
      predecessor.set(-1);
    }
    if (minWeight() < 0) {
      published.set(Double.POSITIVE_INFINITY);
    }
    if (id() == source()) {
      phaseStart.add(superstep());
      offer(0);
    }
  }

  private void offer(double distance) {
    if (distance + slack(distance) < value()) {
      setValue(distance);
      if (minWeight() < 0) {
        cycles.watch(
            distance, distance == 0 && id() == source() ? 0 : superstep() - phaseStart.get());
        sendToNeighbors(distance);
      } else if (outDegree() == 0 || levelOf(distance) <= level()) {
        sendToNeighbors(distance);
      } else {
        wakeAtLevel(levelOf(distance));
      }
    }
  }

  /** With negative weights, rounding alone can seem to gain on a cycle that weighs nothing. */
  private double slack(double distance) {
    return minWeight() < 0 ? 1e-13 * Math.max(Math.abs(distance), -minWeight()) : 0;
  }

  private long bucketOf(double distance) {
    if (typicalDegree == 0) {
      chooseBucketWidth();
    }
    return (long) (distance * bucketsPerUnit);
  }

  private void chooseBucketWidth() {
    typicalDegree = Math.max(1, squares.get() / Math.max(1, degrees.get()));
    double typicalWeight = Math.pow(2, exponents.get() / (double) Math.max(1, samples.get()));
    bucketsPerUnit =
        typicalDegree / (nearestFirst.isFollowed() ? QUEUE_WIDTH : WIDTH) / typicalWeight;
  }

  /**
   * A vertex of few edges waits for up to twice its distance, so that such vertices go in large
   * batches.
   */
  private long levelOf(double distance) {
    long bucket = bucketOf(distance);
    long batch = Math.min(bucket, (long) typicalDegree / outDegree());
    return bucket | (Long.highestOneBit(batch | 1) - 1);
  }

  /**
   * All publish their distances. Once they have, the source starts a search over the edges that
   * lose nothing.
   */
  private void trace(DoubleMessages messages) {
    if (level() == 0) {
      published.set(value());
      if (id() == source()) {
        wakeAtLevel(1);
      }
    } else if (!messages.hasNext() || (predecessor.get() < 0 && id() != source())) {
      predecessor.set(messages.hasNext() ? Keys.idIn(messages.next()) : -1);
      for (int edge = 0; edge < outDegree(); edge++) {
        double through = value() + outWeight(edge);
        if (through <= published.getAt(outNeighbor(edge)) + slack(through)) {
          sendTo(outNeighbor(edge), Keys.asDouble(Keys.byName(this)));
        }
      }
    }
  }

  private int phasesPerSource() {
    return predecessors.get() ? 2 : 1;
  }

  private boolean isTracing() {
    return phase() % 2 == 1 && predecessors.get();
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
    return sources.get().get(phase() / phasesPerSource());
  }

  @Override
  public void betweenSupersteps(Master master) {
    if (minWeight() < 0 && !isTracing()) {
      cycles.check(master, superstep() - phaseStart.get());
    }
    if (master.isQuiet() && phase() + 1 < sources.get().size() * phasesPerSource()) {
      master.nextPhase();
    }
  }

  /** A device does not wait for buckets, and so relaxes as Bellman and Ford do. */
  @Override
  public @Nullable Kernel kernel() {
    return minWeight() < 0 || predecessors.get()
        ? null
        : Kernel.bsp(
            """
            word generate(word distance, double weight) { return distance + weight; }
            word merge(word a, word b) { return fmin(a, b); }
            int apply(Vertex *v) {
              if (!v->hasMail) return ON_HOST;
              if (v->mail >= v->value) return HALT;
              v->value = v->mail;
              return SEND | HALT;
            }
            """);
  }

  private Path pathFrom(int source) {
    return source < sources.get().size() - 1
        ? earlier.get().get(source)
        : new Path(value(), predecessor.get());
  }

  @Override
  public List<Column> columns() {
    int count = sources.get().size();
    List<Column> columns = new ArrayList<>();
    columns.add(
        Column.ofDouble(
            "distance",
            count == 1
                ? this::value
                : () ->
                    IntStream.range(0, count)
                        .mapToDouble(i -> pathFrom(i).distance())
                        .min()
                        .orElseThrow()));
    IntStream.range(0, count)
        .forEach(
            i -> {
              String from = count == 1 ? "" : " from " + nameOf(sources.get().get(i));
              if (count > 1) {
                columns.add(Column.ofDouble("distance" + from, () -> pathFrom(i).distance()));
              }
              if (predecessors.get()) {
                columns.add(Column.ofVertex("predecessor" + from, () -> pathFrom(i).predecessor()));
              }
            });
    return columns;
  }
}
