package io.cruet.master.internal.balance;

import io.cruet.protocol.internal.JobPlan;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Statistics on how evenly a job's workers have been loaded. Only the master updates them. */
public final class WorkerLoadStats {
  /** These statistics are part of every commit, so their size is bounded. */
  private static final int RECENT = 64;

  private static final int MAX_WORKERS = 2 * JobPlan.MAX_PARTITIONS;

  /**
   * One worker's time.
   *
   * @param waitingNanos how long the worker has waited at barriers for the slowest worker
   */
  public record Times(long busyNanos, long waitingNanos) {}

  private final Map<String, Times> workers = new TreeMap<>();
  private final float[] recent = new float[RECENT];
  private double imbalances;
  private int steps;
  private int shifts;

  public void add(Map<String, Long> busy) {
    LongSummaryStatistics times =
        busy.values().stream().mapToLong(nanos -> Math.max(1, nanos)).summaryStatistics();
    busy.forEach(
        (worker, nanos) -> {
          if (workers.size() < MAX_WORKERS || workers.containsKey(worker)) {
            workers.merge(
                worker,
                new Times(nanos, times.getMax() - nanos),
                (a, b) ->
                    new Times(a.busyNanos() + b.busyNanos(), a.waitingNanos() + b.waitingNanos()));
          }
        });
    double imbalance = (double) times.getMax() / times.getMin();
    recent[steps++ % RECENT] = (float) imbalance;
    imbalances += imbalance;
  }

  public void addShift() {
    shifts++;
  }

  public Map<String, Times> workers() {
    return Collections.unmodifiableMap(workers);
  }

  /** Returns the ratio of the longest to the shortest busy time, averaged over all supersteps. */
  public double imbalance() {
    return steps == 0 ? 1 : imbalances / steps;
  }

  /**
   * Returns the ratio of the longest to the shortest busy time for each recent superstep, oldest
   * first.
   */
  public List<Double> recentImbalances() {
    return IntStream.range(Math.max(0, steps - RECENT), steps)
        .mapToObj(step -> Math.rint(1000.0 * recent[step % RECENT]) / 1000)
        .toList();
  }

  public int shifts() {
    return shifts;
  }
}
