package io.cruet.master.internal;

import io.cruet.api.Master;
import io.cruet.protocol.internal.ProgramFailure;
import org.jspecify.annotations.Nullable;

/** The end of one superstep, as the program's master hook sees it, and what the hook decides. */
final class Barrier implements Master {
  /** What follows a superstep. */
  enum Verdict {
    CONTINUE,
    NEXT_PHASE,
    HALT,
    HALT_UNCONVERGED
  }

  private final long awake;
  private final long messages;
  private Verdict verdict;
  private @Nullable String failure;

  Barrier(long awake, long messages) {
    this.awake = awake;
    this.messages = messages;
    this.verdict = awake == 0 && messages == 0 ? Verdict.HALT : Verdict.CONTINUE;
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
    return awake == 0 && messages == 0;
  }

  @Override
  public void nextPhase() {
    verdict = Verdict.NEXT_PHASE;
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
