package io.cruet.worker.internal.mail;

/** The mail of a program with no combiner: a vertex's list in the inbox, and then each board's. */
final class ListedMail extends Mail {
  private int next;
  private int end;

  /** How many pullers have been opened for this vertex. */
  private int opened;

  ListedMail(PostOffice office) {
    super(office);
  }

  @Override
  long survey(int first, int last) {
    return findMail(first, last);
  }

  @Override
  public void open(int id) {
    long bounds = (inInbox & 1L << id) == 0 ? 0 : inbox().wordOf(id);
    vertex = id;
    next = (int) (bounds >>> 32);
    end = (int) bounds;
    opened = 0;
  }

  @Override
  public boolean hasNext() {
    if (next < end) {
      return true;
    }
    while (opened == 0 || !pullers[opened - 1].hasNext()) {
      if (opened == pullerCount) {
        return false;
      }
      pullers[opened++].open(vertex);
    }
    return true;
  }

  @Override
  public long next() {
    if (!hasNext()) {
      throw noMore();
    }
    return next < end ? inbox().listed(vertex, next++) : pullers[opened - 1].next();
  }
}
