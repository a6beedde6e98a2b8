package io.cruet.master.internal.barrier;

import io.cruet.api.Master;
import io.cruet.protocol.internal.ProgramFailure;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Master} that the master program sees at one barrier. It gives the superstep's totals,
 * and records what the program decides.
 */
final class MasterContext implements Master {
  /** What follows a superstep. */
  enum Decision {
    CONTINUE,
    NEW_PHASE,
    HALT,
    HALT_UNCONVERGED
  }

  private final long awake;
  private final long messages;
  private final boolean quiet;
  private final JobMetrics metrics;
  private final int phase;
  private int nextPhase;
  private Decision decision;
  private @Nullable String failure;

  MasterContext(long awake, long messages, boolean quiet, int phase, JobMetrics metrics) {
    this.awake = awake;
    this.messages = messages;
    this.quiet = quiet;
    this.phase = phase;
    this.nextPhase = phase;
    this.metrics = metrics;
    this.decision = quiet ? Decision.HALT : Decision.CONTINUE;
  }

  int comingPhase() {
    return decision == Decision.NEW_PHASE ? nextPhase : phase;
  }

  /** Returns the master program's last decision, or throws if the program failed the job. */
  Decision decision() {
    if (failure != null) {
      throw new ProgramFailure(failure);
    }
    return decision;
  }

  @Override
  public long awakeVertices() {
    return awake;
  }

  @Override
  public long messagesSent() {
    return messages;
  }

  @Override
  public boolean isQuiet() {
    return quiet;
  }

  @Override
  public void nextPhase() {
    startPhase(phase + 1);
  }

  @Override
  public void startPhase(int number) {
    decision = Decision.NEW_PHASE;
    nextPhase = number;
  }

  @Override
  public void report(String name, double value) {
    metrics.report(name, value);
  }

  @Override
  public void halt() {
    decision = Decision.HALT;
  }

  @Override
  public void haltUnconverged() {
    decision = Decision.HALT_UNCONVERGED;
  }

  @Override
  public void fail(String reason) {
    failure = reason;
  }
}
