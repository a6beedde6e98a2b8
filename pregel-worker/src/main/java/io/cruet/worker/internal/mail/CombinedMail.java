package io.cruet.worker.internal.mail;

/**
 * The mail of a program with a combiner: at most one message for each vertex. While the program
 * reads most of its mail, a whole group's is pulled at once. While it does not, as in a search that
 * only needs waking, a vertex costs just the way to its first sender, and a message is pulled when
 * it is asked for.
 */
final class CombinedMail extends Mail {
  private final long[] totals = new long[64];

  // Sets of the group's vertices.
  private long withMail;
  private long unread;
  private long pulled;

  private boolean eager;

  CombinedMail(PostOffice office) {
    super(office);
  }

  @Override
  long survey(int first, int last) {
    if (withMail != 0) {
      eager = 2 * Long.bitCount(unread) < Long.bitCount(withMail);
    }
    pulled = eager || pullerCount == 0 ? collect(first, last, inInbox) : 0;
    withMail = eager || pullerCount == 0 ? pulled : findMail(first, last);
    unread = withMail;
    return withMail;
  }

  /**
   * Fills the totals of some vertices, given which have mail in the inbox. Returns which have any.
   */
  private long collect(int first, int last, long mailed) {
    if (mailed != 0) {
      inbox().copy(first & -64, mailed, totals);
    }
    long filled = mailed;
    for (int i = 0; i < pullerCount; i++) {
      filled = pullers[i].fold(first, last, totals, filled);
    }
    return filled;
  }

  @Override
  public void open(int id) {
    vertex = id;
  }

  @Override
  public boolean hasNext() {
    return (unread & 1L << vertex) != 0;
  }

  @Override
  public long next() {
    long bit = 1L << vertex;
    if ((unread & pulled & bit) == 0) {
      pullOne(bit);
    }
    unread &= ~bit;
    return totals[vertex & 63];
  }

  private void pullOne(long bit) {
    if (!hasNext()) {
      throw noMore();
    }
    collect(vertex, vertex + 1, inInbox & bit);
  }
}
