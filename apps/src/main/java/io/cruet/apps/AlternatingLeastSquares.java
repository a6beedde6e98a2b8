package io.cruet.apps;

import static java.util.Objects.requireNonNull;

import io.cruet.api.Column;
import io.cruet.api.DoubleAggregator;
import io.cruet.api.LongAggregator;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import io.cruet.api.Vertex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Matrix factorization of ratings by alternating least squares, with biases and the weighted
 * regularization of Zhou and others. Ratings are the weights of edges from users to items, and each
 * is predicted as the two biases plus the dot product of the two factor vectors. The job reports
 * the root mean square error on the training ratings and on any that are held out.
 *
 * <p>Users and items take turns: one side sends its vectors, and each vertex of the other solves a
 * small regression. With k factors an iteration costs O(E k^2 + V k^3).
 */
public final class AlternatingLeastSquares
    extends Vertex<double[], AlternatingLeastSquares.Vector> {
  private static final double BIAS_PENALTY = 4;

  /** A vertex's bias, and then its factors. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and each receiver has a copy.
  record Vector(long id, double[] values) {}

  private final Parameter<Integer> factors =
      declare(
          Parameter.ofInt("factors")
              .orElse(8)
              .mustBe("from 1 to 1000", k -> k >= 1 && k <= 1000)
              .describedAs("the length of each vector"));
  private final Parameter<Double> lambda =
      declare(
          Parameter.ofDouble("lambda")
              .orElse(0.15)
              .mustBe("at least 1e-6", x -> x >= 1e-6)
              .describedAs("the penalty on factors, for each rating"));
  private final Parameter<Integer> iterations =
      declare(
          Parameter.ofInt("iterations")
              .orElse(10)
              .mustBe("at least 1", n -> n >= 1)
              .describedAs("how often each side is solved"));
  private final Parameter<Double> holdout =
      declare(
          Parameter.ofDouble("holdout")
              .orElse(0.0)
              .mustBe("from 0 to below 1", x -> x >= 0 && x < 1)
              .describedAs("the share of ratings to keep back for testing"));
  private final Parameter<Long> seed =
      declare(
          Parameter.ofLong("seed")
              .orElse(1L)
              .describedAs("picks the first factors, and what is held out"));
  private final LongAggregator mixed = declare(LongAggregator.max("both user and item"));
  private final LongAggregator trained = declare(LongAggregator.sum("ratings").persistent());
  private final DoubleAggregator sum = declare(DoubleAggregator.sum("sum of ratings").persistent());
  private final DoubleAggregator trainingError = declare(DoubleAggregator.sum("training error"));
  private final DoubleAggregator testError = declare(DoubleAggregator.sum("test error"));
  private final DoubleAggregator meanError =
      declare(DoubleAggregator.sum("test error of the mean"));

  private @Nullable LeastSquares regression;

  @Override
  public void initialize() {
    mixed.add(outDegree() > 0 && inDegree() > 0 ? id() : -1);
    for (int edge = 0; edge < outDegree(); edge++) {
      if (!isHeldOut(outNeighbor(edge))) {
        trained.add(1);
        sum.add(outWeight(edge));
      }
    }
    double[] values = new double[1 + factors.get()];
    long salt = Keys.mix(Keys.mix(seed.get()) + id());
    Arrays.setAll(
        values,
        i ->
            i == 0 || inDegree() == 0
                ? 0
                : Keys.mix(salt + i) * 0x1p-63 / Math.sqrt(values.length));
    setValue(values);
  }

  @Override
  public void afterInitialize(Master master) {
    if (mixed.get() >= 0) {
      master.fail(
          "edges must lead from users to items, but '"
              + nameOf(mixed.get())
              + "' is both; read the ratings with --bipartite, and not with --undirected");
    } else if (trained.get() == 0) {
      master.fail("there are no ratings to learn from");
    }
  }

  @Override
  public void compute(Iterable<Vector> messages) {
    List<Vector> others = new ArrayList<>();
    messages.forEach(others::add);
    // One message arrives along each edge, so sorting by sender matches the order of the edges.
    others.sort(Comparator.comparingLong(Vector::id));
    if (superstep() > 2L * iterations.get()) {
      score(others);
    } else if (!others.isEmpty() || (superstep() == 0 && inDegree() > 0)) {
      if (superstep() > 0) {
        solve(others);
      }
      sendToAllNeighbors(new Vector(id(), values()));
    }
    voteToHalt();
  }

  private void solve(List<Vector> others) {
    if (regression == null) {
      regression = new LeastSquares(1 + factors.get());
    }
    int count = 0;
    for (int edge = 0; edge < others.size(); edge++) {
      Vector other = others.get(edge);
      if (!isHeldOut(other.id())) {
        regression.add(other.values(), rating(edge) - mean() - other.values()[0]);
        count++;
      }
    }
    setValue(regression.solve(BIAS_PENALTY, lambda.get() * Math.max(1, count)));
  }

  private void score(List<Vector> others) {
    double[] own = values();
    for (int edge = 0; edge < others.size(); edge++) {
      double[] other = others.get(edge).values();
      double offMean = rating(edge) - mean();
      double error = offMean - own[0] - other[0];
      for (int i = 1; i < own.length; i++) {
        error -= own[i] * other[i];
      }
      boolean held = isHeldOut(others.get(edge).id());
      (held ? testError : trainingError).add(error * error);
      meanError.add(held ? offMean * offMean : 0);
    }
  }

  private double[] values() {
    return requireNonNull(value());
  }

  private double rating(int edge) {
    return outDegree() > 0 ? outWeight(edge) : inWeight(edge);
  }

  private double mean() {
    return sum.get() / trained.get();
  }

  /** Returns whether a rating is held out for testing. Both ends of an edge get the same answer. */
  private boolean isHeldOut(long other) {
    long pair = Keys.of(Math.min(id(), other), Math.max(id(), other));
    return (Keys.mix(pair ^ Keys.mix(seed.get())) >>> 11) * 0x1p-53 < holdout.get();
  }

  @Override
  public void betweenSupersteps(Master master) {
    long held = edgeCount() - trained.get();
    if (master.isQuiet()) {
      master.report("trainingRmse", Math.sqrt(trainingError.get() / trained.get()));
    }
    if (master.isQuiet() && held > 0) {
      master.report("heldOutRmse", Math.sqrt(testError.get() / held));
      master.report("heldOutRmseOfMean", Math.sqrt(meanError.get() / held));
    }
  }

  /** A user's bias includes the mean rating. */
  @Override
  public List<Column> columns() {
    Column bias = Column.ofDouble("bias", () -> values()[0] + (outDegree() > 0 ? mean() : 0));
    return Stream.concat(
            Stream.of(bias),
            IntStream.rangeClosed(1, factors.get())
                .mapToObj(i -> Column.ofDouble("factor" + i, () -> values()[i])))
        .toList();
  }
}
