package io.cruet.master.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.PartitionAttempt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * The scheduler and the seating together, on workers whose speeds and whose vertices' costs are
 * made up.
 */
class LoadBalancingTest {
  private static final int VERTICES = 100_000;

  private final LoadBalancer balancer = new LoadBalancer();
  private final Map<String, Double> speeds = new TreeMap<>();
  private final Random random = new Random(1);
  private PartitionAssigner assigner = seating(false);
  private List<PartitionAttempt> attempts = List.of();
  private IntToDoubleFunction costBelow = id -> id;
  private double noise = 0.02;
  private int shifts;

  private static PartitionAssigner seating(boolean rigid) {
    return new PartitionAssigner(
        new RangeWeigher(id -> id, VERTICES, 1), 0, 4, rigid, ExecutionStrategy.AUTO);
  }

  private void start(double... given) {
    IntStream.range(0, given.length).forEach(i -> speeds.put("w" + i, given[i]));
    attempts = assigner.assign(List.of(), new WorkerSet(List.copyOf(speeds.keySet()), Set.of()), 1);
  }

  /** Runs supersteps of about 200 ms, and returns the last one's imbalance without its noise. */
  private double run(int supersteps, boolean active) {
    double imbalance = 0;
    for (int i = 0; i < supersteps; i++) {
      Map<String, Long> busy = new TreeMap<>();
      attempts.stream()
          .filter(attempt -> !attempt.isAnnex())
          .forEach(
              attempt ->
                  busy.merge(
                      attempt.worker(),
                      (long)
                          (2000
                              * speeds.size()
                              * (costBelow.applyAsDouble(attempt.range().end())
                                  - costBelow.applyAsDouble(attempt.range().start()))
                              / speeds.get(attempt.worker())),
                      Long::sum));
      imbalance = (double) Collections.max(busy.values()) / Collections.min(busy.values());
      busy.replaceAll((worker, nanos) -> (long) (nanos * (1 + noise * random.nextGaussian())));
      List<PartitionAttempt> before = attempts;
      balancer
          .after(busy, active, () -> assigner.sharesOf(attempts))
          .ifPresent(shares -> attempts = assigner.shift(attempts, shares, 2 + shifts));
      shifts += attempts.equals(before) ? 0 : 1;
      assertThat(attempts.get(0).range().start()).isZero();
      assertThat(IntStream.range(1, attempts.size()))
          .allMatch(
              at ->
                  attempts.get(at).range().start() == attempts.get(at - 1).range().end()
                      && attempts.get(at - 1).range().size() >= 0);
    }
    return imbalance;
  }

  @Test
  void aSlowdownIsMadeUpForWithinTenSuperstepsAndSoIsItsEnd() {
    start(1, 1, 1);
    run(20, true);
    speeds.put("w1", 0.5);
    assertThat(run(10, true)).isLessThan(1.15);
    run(20, true);
    speeds.put("w1", 1.0);
    assertThat(run(10, true)).isLessThan(1.15);
    assertThat(shifts).isEqualTo(2);
  }

  @Test
  void noiseSmallGapsAndSparseSuperstepsMoveNothing() {
    start(1, 1.03);
    noise = 0;
    run(200, true);
    speeds.put("w1", 1.0);
    noise = 0.05;
    run(200, true);
    speeds.put("w1", 0.3);
    run(50, false);
    assertThat(shifts).isZero();
  }

  @Property(seed = "1", tries = 100)
  void boundariesComeToRestWhereverTheCostLies(@ForAll long seed) {
    Random shape = new Random(seed);
    int spike = shape.nextInt(VERTICES);
    int width = 1 + shape.nextInt(VERTICES / 5);
    double weight = shape.nextDouble() * VERTICES;
    costBelow = id -> id + weight * Math.min(1, Math.max(0, (id - spike) / (double) width));
    start(shape.doubles(2 + shape.nextInt(5), 0.3, 2).toArray());
    run(600, true);
    int before = shifts;
    run(300, true);
    assertThat(shifts - before).as("late shifts, after %d", before).isLessThanOrEqualTo(3);
  }

  @Test
  void aShiftLeavesFarRangesAloneAndARigidJobsCutsWhereTheyAre() {
    start(1, 1);
    Map<String, Double> shares = new TreeMap<>(Map.of("w0", 0.66, "w1", 0.34));
    assertThat(assigner.shift(attempts, shares, 2))
        .filteredOn(attempt -> attempt.attempt() == 2)
        .extracting(PartitionAttempt::range, PartitionAttempt::worker)
        .containsExactly(
            tuple(new IdRange(50_000, 66_000), "w0"), tuple(new IdRange(66_000, 75_000), "w1"));
    assertThat(seating(true).shift(attempts, shares, 2))
        .filteredOn(attempt -> attempt.attempt() == 2)
        .extracting(PartitionAttempt::range, PartitionAttempt::worker)
        .containsExactly(tuple(new IdRange(50_000, 62_500), "w0"));
  }

  @Test
  void sharesFollowCapacityAndALostWorkersRangesGoToAllTheOthers() {
    WorkerSet members =
        new WorkerSet(List.of("a", "b", "c"), Set.of(), Map.of("a", 1.0, "b", 3.0, "c", 4.0));
    assertThat(assigner.sharesOf(assigner.assign(List.of(), members, 1)))
        .isEqualTo(Map.of("a", 0.125, "b", 0.375, "c", 0.5));

    start(1, 1, 1, 1, 1);
    List<PartitionAttempt> next = new ArrayList<>(attempts);
    WorkerSet left = new WorkerSet(List.of("w1", "w2", "w3", "w4"), Set.of());
    IntStream.range(0, 4)
        .forEach(i -> next.set(i, next.get(i).givenTo(PartitionAssigner.leastBusy(next, left), 2)));
    assertThat(assigner.sharesOf(next).values())
        .hasSize(4)
        .allMatch(share -> Math.abs(share - 0.25) < 1e-9);
  }
}
