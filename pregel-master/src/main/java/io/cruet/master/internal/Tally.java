package io.cruet.master.internal;

import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Seat;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a job has done so far. Only the master adds to it. */
public final class Tally {
  private static final int MAX_FIGURES = 1000;

  /** The ranges as they were last cut, and each one's time since then. */
  private List<Range> ranges = List.of();

  private long[] busyNanos = {};
  private final Map<String, Double> figures = new LinkedHashMap<>();
  private int supersteps;
  private final Effort effort = new Effort();
  private final Workload workload = new Workload();
  private long messages;
  private boolean converged;
  private long prepareNanos;
  private long totalNanos;
  private int recoveries;
  private transient long clock;

  /** Starts this master's clock, and takes over the count of recoveries. */
  void resume(long startNanos, int recovered) {
    clock = startNanos;
    recoveries = recovered;
  }

  void cover(List<Seat> seats) {
    boolean same = ranges.size() == seats.size() - 1;
    for (int i = 0; same && i < ranges.size(); i++) {
      same = ranges.get(i).equals(seats.get(i).range());
    }
    if (!same) {
      ranges = seats.stream().filter(seat -> !seat.isAnnex()).map(Seat::range).toList();
      busyNanos = new long[ranges.size()];
    }
  }

  void addRecovery() {
    recoveries++;
  }

  public int recoveries() {
    return recoveries;
  }

  public List<Range> ranges() {
    return ranges;
  }

  void add(Collection<Report.Outcome> superstep) {
    Effort together = new Effort();
    for (Report.Outcome outcome : superstep) {
      addBusy(outcome);
      messages += outcome.messages();
      together.addBeside(outcome.effort());
    }
    supersteps = Math.incrementExact(supersteps);
    effort.add(together);
  }

  void addGather(Collection<Report.Outcome> gather) {
    gather.forEach(this::addBusy);
  }

  /** The vertices that a job adds count with the last range, whose worker runs them. */
  private void addBusy(Report.Outcome outcome) {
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

  /** Processes prepare the graph at the same time, so the longest counts. */
  void addPreparation(long nanos) {
    prepareNanos = Math.max(prepareNanos, nanos);
  }

  void readClock() {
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

  /** Returns in how many supersteps some partition left its broadcasts to be pulled. */
  public int pulledSupersteps() {
    return (int) effort.get(Effort.Count.PULLED_STEPS);
  }

  public Workload workload() {
    return workload;
  }

  Effort effort() {
    return effort;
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
