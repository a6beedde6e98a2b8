package io.cruet.master.internal.balance;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Hula's scheduler: it watches the workers' busy times, and says when their shares should change.
 * The new shares follow GX-Plug's rule, in inverse proportion to each worker's cost for a unit of
 * weight. It has no clock.
 *
 * <p>It waits until the same worker has been late for several supersteps, and that has lost as much
 * time as a shift costs. Each further shift for the same cause must wait longer, and one that takes
 * back some of the last goes half as far. So it cannot oscillate.
 */
public final class LoadBalancer {
  /**
   * Hula's thresholds: the share of the edges that must be active, and the gap between busy times.
   */
  public static final double ACTIVE = 0.10;

  private static final double GAP = 0.05;

  private static final int MIN_SAMPLES = 3;
  private static final int MAX_SAMPLES = 64;

  /** A shift costs about this much of a superstep, and this long besides. */
  private static final double COST_SHARE = 0.3;

  private static final double COST_NANOS = 20e6;

  /** A wide gap that opens after this many even supersteps is taken to have a new cause. */
  private static final int CALM = 5;

  private static final double WIDE = 1.15;

  /** No worker's share falls below this much of an even one, or its speed could not be measured. */
  private static final double LEAST_SHARE = 0.02;

  private final Deque<Map<String, Long>> samples = new ArrayDeque<>();

  /** The workers that have been late in every sample. */
  private final Set<String> late = new HashSet<>();

  private int sinceShift;

  /** For how many supersteps those workers have been late. */
  private int streak;

  /** The workers that the last shift gave more to. */
  private Set<String> gainers = Set.of();

  private double patience = 1;
  private double reach = 1;
  private boolean settling = true;

  /**
   * Forgets the samples, and passes over the next superstep, in which workers read their new
   * ranges.
   */
  public void disturb() {
    samples.clear();
    settling = true;
  }

  /** Takes one superstep's busy times, and returns new shares if it is time for them. */
  public Optional<Map<String, Double>> after(
      Map<String, Long> busy, boolean active, Supplier<Map<String, Double>> shares) {
    sinceShift++;
    double mean = busy.values().stream().mapToLong(nanos -> nanos).average().orElse(0);
    Set<String> lateNow = new HashSet<>(busy.keySet());
    lateNow.removeIf(worker -> requireNonNull(busy.get(worker)) <= mean * (1 + GAP / 2));
    late.retainAll(lateNow);
    if (settling || !active || lateNow.isEmpty()) {
      settling = false;
      samples.clear();
      return Optional.empty();
    } else if (samples.isEmpty() || late.isEmpty()) {
      samples.clear();
      late.addAll(lateNow);
      streak = 0;
    } else if (samples.size() == MAX_SAMPLES) {
      samples.removeFirst();
    }
    samples.add(Map.copyOf(busy));
    streak++;
    return samples.size() < MIN_SAMPLES ? Optional.empty() : decide(busy.keySet(), shares);
  }

  private Optional<Map<String, Double>> decide(
      Set<String> workers, Supplier<Map<String, Double>> current) {
    DoubleSummaryStatistics times =
        workers.stream().mapToDouble(this::medianOf).summaryStatistics();
    if (sinceShift - streak > CALM && times.getMax() > WIDE * times.getMin()) {
      patience = 1;
      reach = 1;
      gainers = Set.of();
    }
    boolean reverses = !Collections.disjoint(late, gainers);
    double wait = gainers.isEmpty() ? 1 : (reverses ? 2 : 1.25) * patience;
    if (streak * (times.getMax() - times.getAverage())
        < wait * (COST_SHARE * times.getMax() + COST_NANOS)) {
      return Optional.empty();
    }
    patience = wait;
    reach = reverses ? reach / 2 : reach;
    Map<String, Double> old = current.get();
    double least = LEAST_SHARE / old.size();
    ToDoubleFunction<String> speed =
        worker -> Math.max(least, requireNonNull(old.get(worker))) / medianOf(worker);
    double total = old.keySet().stream().mapToDouble(speed).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    old.forEach(
        (worker, share) ->
            shares.put(
                worker,
                Math.max(least, share + reach * (speed.applyAsDouble(worker) / total - share))));
    gainers =
        old.keySet().stream()
            .filter(worker -> requireNonNull(shares.get(worker)) > requireNonNull(old.get(worker)))
            .collect(Collectors.toSet());
    sinceShift = 0;
    disturb();
    return Optional.of(shares);
  }

  private double medianOf(String worker) {
    return Math.max(
        1,
        samples.stream()
            .mapToLong(sample -> sample.getOrDefault(worker, 0L))
            .sorted()
            .toArray()[samples.size() / 2]);
  }
}
