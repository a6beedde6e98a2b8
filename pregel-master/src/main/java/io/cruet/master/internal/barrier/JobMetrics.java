package io.cruet.master.internal.barrier;

import io.cruet.master.internal.balance.WorkerLoadStats;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkerReport;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A job's running totals: supersteps, messages, times and counters. Only the master updates them.
 */
public final class JobMetrics {
  private static final int MAX_FIGURES = 1000;

  /** The current partition ranges, and each one's busy time since the ranges last changed. */
  private List<IdRange> ranges = List.of();

  private long[] busyNanos = {};
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private int supersteps;
  private final WorkCounters counters = new WorkCounters();
  private final WorkerLoadStats workload = new WorkerLoadStats();
  private long messages;
  private boolean converged;
  private long prepareNanos;
  private long totalNanos;
  private int recoveries;
  private transient long clock;

  /** Starts the clock on this master, and sets the number of recoveries so far. */
  public void resume(long startNanos, int recovered) {
    clock = startNanos;
    recoveries = recovered;
  }

  void cover(List<PartitionAttempt> attempts) {
    boolean same = ranges.size() == attempts.size() - 1;
    for (int i = 0; same && i < ranges.size(); i++) {
      same = ranges.get(i).equals(attempts.get(i).range());
    }
    if (!same) {
      ranges =
          attempts.stream()
              .filter(attempt -> !attempt.isAnnex())
              .map(PartitionAttempt::range)
              .toList();
      busyNanos = new long[ranges.size()];
    }
  }

  void addRecovery() {
    recoveries++;
  }

  public int recoveries() {
    return recoveries;
  }

  public List<IdRange> ranges() {
    return ranges;
  }

  void add(Collection<WorkerReport.Outcome> superstep) {
    WorkCounters together = new WorkCounters();
    for (WorkerReport.Outcome outcome : superstep) {
      addBusy(outcome);
      messages += outcome.messages();
      together.addBeside(outcome.counters());
    }
    supersteps = Math.incrementExact(supersteps);
    counters.add(together);
  }

  void addGather(Collection<WorkerReport.Outcome> gather) {
    gather.forEach(this::addBusy);
  }

  /**
   * Time spent on vertices that the job added counts toward the last range, whose worker runs them.
   */
  private void addBusy(WorkerReport.Outcome outcome) {
    busyNanos[Math.min(outcome.partition(), busyNanos.length - 1)] += outcome.busyNanos();
  }

  void setConverged(boolean converged) {
    this.converged = converged;
  }

  void report(String name, double value) {
    figures.put(name, value);
    if (figures.size() > MAX_FIGURES) {
      throw new IllegalStateException("a job may report at most " + MAX_FIGURES + " figures");
    }
  }

  public Map<String, Double> figures() {
    return Collections.unmodifiableMap(figures);
  }

  /**
   * Records one process's time to prepare the graph. They work in parallel, so the maximum is kept.
   */
  public void addPreparation(long nanos) {
    prepareNanos = Math.max(prepareNanos, nanos);
  }

  public void readClock() {
    long now = System.nanoTime();
    totalNanos += now - clock;
    clock = now;
  }

  public long prepareNanos() {
    return prepareNanos;
  }

  public long totalNanos() {
    return totalNanos;
  }

  public int supersteps() {
    return supersteps;
  }

  /** Returns the number of supersteps in which some partition delivered its broadcasts by pull. */
  public int pulledSupersteps() {
    return (int) counters.get(WorkCounters.Counter.PULLED_STEPS);
  }

  public WorkerLoadStats workload() {
    return workload;
  }

  public WorkCounters counters() {
    return counters;
  }

  public long messages() {
    return messages;
  }

  public boolean converged() {
    return converged;
  }

  public long busyNanos(int partition) {
    return busyNanos[partition];
  }
}
