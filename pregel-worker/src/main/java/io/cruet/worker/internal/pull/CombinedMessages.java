package io.cruet.worker.internal.pull;

import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.message.MessageContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages of a program with a combiner: at most one for each vertex. While the program reads
 * most of its messages, those of a whole group are pulled at once. While it does not, as in a
 * search that only needs waking, a pull stops at the first in-edge whose source has sent, and a
 * message is pulled only when it is asked for.
 */
public final class CombinedMessages extends MessageReader {
  private final long[] totals = new long[64];
  private final @Nullable ConvergenceTracker convergence;

  // Bit masks with one bit for each vertex of the current group.
  private long withMail;

  private long pulled;

  private boolean eager;

  CombinedMessages(
      MessageContext context,
      List<BroadcastTable> tables,
      @Nullable ConvergenceTracker convergence,
      WorkCounters counters) {
    super(context, tables, counters);
    this.convergence = convergence;
  }

  @Override
  long survey(int groupStart, long wanted) {
    if (pullerCount == 0) {
      pulled = 0;

      withMail = 0;
      return inInbox;
    }
    eager =
        withMail == 0
            ? eager || pullers[0].isFull()
            : 2 * Long.bitCount(unread) < Long.bitCount(withMail);
    if (convergence != null && convergence.isInForce()) {
      long settled = convergence.settledAmong(groupStart, wanted & ~inInbox);
      pulled = collect(groupStart, wanted & ~settled) | settled;
      convergence.follow(groupStart, pulled & ~settled, settled, totals);
      counters.add(WorkCounters.Counter.MAIL_REPEATED, Long.bitCount(settled));
      withMail = pulled;
    } else if (eager || !exitsEarly) {
      pulled = collect(groupStart, wanted);
      withMail = pulled;
    } else {
      pulled = 0;
      withMail = findMail(wanted);
    }

    return withMail;
  }

  /** Fills the totals of some vertices, and returns which have any message. */
  private long collect(int groupStart, long among) {
    long filled = inInbox & among;
    if (filled != 0) {
      inbox().copy(groupStart, filled, totals);
    }
    for (int i = 0; i < pullerCount; i++) {
      filled = pullers[i].fold(among, totals, filled);
    }
    return filled & among;
  }

  @Override
  public void open(int id) {
    vertex = id;
  }

  /** Moves to a vertex outside any group, whose message, if it has one, comes from the inbox. */
  public void openFromList(int id, boolean hasMessage, long word) {
    vertex = id;
    unread = hasMessage ? -1 : 0;
    pulled = -1;
    totals[id & 63] = word;
  }

  @Override
  public boolean hasNext() {
    return (unread & 1L << vertex) != 0;
  }

  @Override
  public long next() {
    long bit = 1L << vertex;
    if ((unread & pulled & bit) == 0) {
      return fetchOnDemand(bit);
    }
    unread &= ~bit;
    return totals[vertex & 63];
  }

  private long fetchOnDemand(long bit) {
    if (!hasNext()) {
      throw noMore();
    }
    unread &= ~bit;
    if (pullerCount == 0) {
      return inbox().wordOf(vertex);
    }
    collect(vertex & -64, bit);
    return totals[vertex & 63];
  }
}
