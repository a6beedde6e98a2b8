package io.cruet.worker.internal.mail;

/**
 * One direction's broadcasts, for reading only. Those of two loads of a board are never the same
 * object.
 */
public final class Posted {
  /** By id. */
  public final long[] words;

  /** A bit for each id that has sent. */
  public final long[] senders;

  /** Whether every vertex with edges has. */
  public final boolean full;

  Posted(long[] words, long[] senders, boolean full) {
    this.words = words;
    this.senders = senders;
    this.full = full;
  }
}
