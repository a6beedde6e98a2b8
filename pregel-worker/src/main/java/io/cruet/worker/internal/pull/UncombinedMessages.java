package io.cruet.worker.internal.pull;

import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.message.MessageContext;
import java.util.List;

/**
 * Reads messages for a program with no combiner: first a vertex's list in the inbox, and then what
 * it pulls from each {@link BroadcastTable}.
 */
final class UncombinedMessages extends MessageReader {
  // The array that is being read, and the range of it that is left.
  private long[] messages = {};
  private int next;
  private int end;

  /** How many of the vertex's sources have been opened: first the inbox, and then each puller. */
  private int opened;

  UncombinedMessages(MessageContext context, List<BroadcastTable> tables, WorkCounters counters) {
    super(context, tables, counters);
  }

  @Override
  long survey(int groupStart, long wanted) {
    return findMail(wanted);
  }

  @Override
  public void open(int id) {
    vertex = id;
    next = end;
    opened = 0;
  }

  @Override
  public boolean hasNext() {
    return next < end || advance();
  }

  private boolean advance() {
    if ((unread & 1L << vertex) == 0) {
      return false;
    } else if (opened == 0) {
      opened++;
      if ((inInbox & 1L << vertex) != 0) {
        long bounds = inbox().wordOf(vertex);
        return read(inbox().listAround(vertex), (int) (bounds >>> 32), (int) bounds);
      }
    }
    while (opened == 1 || !pullers[opened - 2].advance()) {
      if (opened > pullerCount) {
        return false;
      }
      pullers[opened++ - 1].open(vertex);
    }
    Puller puller = pullers[opened - 2];
    return read(puller.messages(), puller.next, puller.end);
  }

  private boolean read(long[] array, int from, int to) {
    if (messages != array) { // Storing a reference costs a write barrier.
      messages = array;
    }
    next = from;
    end = to;
    return true;
  }

  @Override
  public long next() {
    if (!hasNext()) {
      throw noMore();
    }
    return messages[next++];
  }
}
