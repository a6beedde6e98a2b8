package io.cruet.master.internal;

import io.cruet.protocol.internal.Report;
import java.util.List;

/** What a job has done so far. Only the master's state machine adds to it. */
public final class Tally {
  private final long[] busyNanos;
  private int supersteps;
  private int pulledSupersteps;
  private long messages;
  private boolean converged;

  Tally(int partitions) {
    this.busyNanos = new long[partitions];
  }

  void add(List<Report.Outcome> superstep) {
    boolean pulled = false;
    for (Report.Outcome outcome : superstep) {
      busyNanos[outcome.partition()] += outcome.busyNanos();
      messages += outcome.messages();
      pulled |= outcome.row() != null && outcome.row().pulled();
    }
    supersteps = Math.incrementExact(supersteps);
    pulledSupersteps += pulled ? 1 : 0;
  }

  void setConverged(boolean converged) {
    this.converged = converged;
  }

  public int supersteps() {
    return supersteps;
  }

  /** Returns in how many supersteps some partition left its broadcasts to be pulled. */
  public int pulledSupersteps() {
    return pulledSupersteps;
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
