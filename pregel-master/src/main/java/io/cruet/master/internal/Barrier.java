package io.cruet.master.internal;

import io.cruet.api.Master;
import io.cruet.protocol.internal.ProgramFailure;
import org.jspecify.annotations.Nullable;

/** The end of one superstep, as the program's master hook sees it, and what the hook decides. */
final class Barrier implements Master {
  /** What follows a superstep. */
  enum Verdict {
    CONTINUE,
    NEW_PHASE,
    HALT,
    HALT_UNCONVERGED
  }

  private final long awake;
  private final long messages;
  private final boolean quiet;
  private final Tally tally;
  private final int phase;
  private int nextPhase;
  private Verdict verdict;
  private @Nullable String failure;

  Barrier(long awake, long messages, boolean quiet, int phase, Tally tally) {
    this.awake = awake;
    this.messages = messages;
    this.quiet = quiet;
    this.phase = phase;
    this.nextPhase = phase;
    this.tally = tally;
    this.verdict = quiet ? Verdict.HALT : Verdict.CONTINUE;
  }

  int comingPhase() {
    return verdict == Verdict.NEW_PHASE ? nextPhase : phase;
  }

  /** Returns the hook's last word, or throws if it failed the job. */
  Verdict verdict() {
    if (failure != null) {
      throw new ProgramFailure(failure);
    }
    return verdict;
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
    verdict = Verdict.NEW_PHASE;
    nextPhase = number;
  }

  @Override
  public void report(String name, double value) {
    tally.report(name, value);
  }

  @Override
  public void halt() {
    verdict = Verdict.HALT;
  }

  @Override
  public void haltUnconverged() {
    verdict = Verdict.HALT_UNCONVERGED;
  }

  @Override
  public void fail(String reason) {
    failure = reason;
  }
}
