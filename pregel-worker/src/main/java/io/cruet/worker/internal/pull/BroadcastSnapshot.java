package io.cruet.worker.internal.pull;

/**
 * One direction's broadcasts, for reading only. Those of two loads of a board are never the same
 * object.
 */
public final class BroadcastSnapshot {
  /** By id. */
  public final long[] words;

  /** A bit for each id that has sent. */
  public final long[] senders;

  /** Whether every vertex with edges has. */
  public final boolean full;

  BroadcastSnapshot(long[] words, long[] senders, boolean full) {
    this.words = words;
    this.senders = senders;
    this.full = full;
  }
}
