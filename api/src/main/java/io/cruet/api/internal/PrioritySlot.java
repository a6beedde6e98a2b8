package io.cruet.api.internal;

import java.util.function.DoubleToLongFunction;

/** The engine's side of one program object's {@link io.cruet.api.Priority}. */
public final class PrioritySlot {
  private final DoubleToLongFunction bucketOfMessage;
  private boolean followed;

  public PrioritySlot(DoubleToLongFunction bucketOfMessage) {
    this.bucketOfMessage = bucketOfMessage;
  }

  public DoubleToLongFunction bucketOfMessage() {
    return bucketOfMessage;
  }

  public boolean isFollowed() {
    return followed;
  }

  public void setFollowed(boolean followed) {
    this.followed = followed;
  }
}
