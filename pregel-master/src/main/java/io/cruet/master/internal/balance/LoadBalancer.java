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
 * Watches the workers' busy times, and decides when their shares of the graph should change. It
 * follows Hula's scheduler, and computes the new shares by GX-Plug's rule: in inverse proportion to
 * each worker's time per unit of weight. It reads no clock.
 *
 * <p>It shifts load only when the same worker has been a straggler for several supersteps, and the
 * time lost exceeds the cost of a shift. To prevent oscillation, each further shift for the same
 * cause waits longer, and a shift that partly reverses the previous one goes half as far.
 */
public final class LoadBalancer {
  /**
   * Hula's thresholds: the fraction of the edges that must be active for a superstep to count, and
   * the relative gap between busy times that counts as imbalance.
   */
  public static final double ACTIVE = 0.10;

  private static final double GAP = 0.05;

  private static final int MIN_SAMPLES = 3;
  private static final int MAX_SAMPLES = 64;

  /** The estimated cost of a shift: this fraction of a superstep, plus a fixed time. */
  private static final double COST_SHARE = 0.3;

  private static final double COST_NANOS = 20e6;

  /** A wide gap that appears after this many balanced supersteps is assumed to have a new cause. */
  private static final int BALANCED_STEPS = 5;

  private static final double WIDE = 1.15;

  /**
   * The smallest share, as a fraction of an equal one. With less, a worker's speed cannot be
   * measured.
   */
  private static final double LEAST_SHARE = 0.02;

  private final Deque<Map<String, Long>> samples = new ArrayDeque<>();

  /** The stragglers: workers that were slower than the mean in every sample. */
  private final Set<String> late = new HashSet<>();

  private int sinceShift;

  /** The number of consecutive supersteps in which the stragglers have been slow. */
  private int streak;

  /** The workers whose shares the last shift increased. */
  private Set<String> gainers = Set.of();

  private double backoff = 1;
  private double damping = 1;
  private boolean settling = true;

  /**
   * Discards the samples and ignores the next superstep, in which workers load their new ranges.
   */
  public void reset() {
    samples.clear();
    settling = true;
  }

  /**
   * Records one superstep's busy times, and returns new shares if the load should be shifted now.
   */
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
    if (sinceShift - streak > BALANCED_STEPS && times.getMax() > WIDE * times.getMin()) {
      backoff = 1;
      damping = 1;
      gainers = Set.of();
    }
    boolean reverses = !Collections.disjoint(late, gainers);
    double wait = gainers.isEmpty() ? 1 : (reverses ? 2 : 1.25) * backoff;
    if (streak * (times.getMax() - times.getAverage())
        < wait * (COST_SHARE * times.getMax() + COST_NANOS)) {
      return Optional.empty();
    }
    backoff = wait;
    damping = reverses ? damping / 2 : damping;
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
                Math.max(least, share + damping * (speed.applyAsDouble(worker) / total - share))));
    gainers =
        old.keySet().stream()
            .filter(worker -> requireNonNull(shares.get(worker)) > requireNonNull(old.get(worker)))
            .collect(Collectors.toSet());
    sinceShift = 0;
    reset();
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
