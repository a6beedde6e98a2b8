package io.cruet.worker.internal.pull;

/**
 * A read-only view of a {@link BroadcastTable}, for an accelerator. Each superstep has a new
 * object, so comparing identities tells whether the broadcasts are new.
 */
public final class BroadcastSnapshot {
  /** Each sender's word, indexed by id. */
  public final long[] words;

  /** A bit for each id that has sent. */
  public final long[] senders;

  /** Whether every vertex with edges has sent. */
  public final boolean full;

  BroadcastSnapshot(long[] words, long[] senders, boolean full) {
    this.words = words;
    this.senders = senders;
    this.full = full;
  }
}
