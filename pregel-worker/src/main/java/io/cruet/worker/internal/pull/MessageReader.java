package io.cruet.worker.internal.pull;

import static java.util.Objects.requireNonNull;

import io.cruet.api.DoubleMessages;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.message.MessageContext;
import io.cruet.worker.internal.message.MessageLoops;
import io.cruet.worker.internal.state.VertexSpan;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * One thread's reader of messages, from the inbox and from the broadcast tables. It works a group
 * of 64 vertices at a time, so that little is left to do for each one.
 */
public abstract sealed class MessageReader permits CombinedMessages, UncombinedMessages {
  final MessageLoops loops;
  final WorkCounters counters;
  final boolean exitsEarly;

  /** The pullers of the tables that have broadcasts, of which {@link #pullerCount} are in use. */
  final Puller[] pullers = new Puller[2];

  int pullerCount;
  int vertex;

  /** Which vertices of the group have a message in the inbox. */
  long inInbox;

  /** Which have any message, less those whose one combined message has been read. */
  long unread;

  private final MessageContext context;
  private final List<BroadcastTable> tables;
  private final Map<Direction, Puller> made = new EnumMap<>(Direction.class);
  private @Nullable Inbox inbox;

  MessageReader(MessageContext context, List<BroadcastTable> tables, WorkCounters counters) {
    this.counters = counters;
    this.exitsEarly = context.strategy().allows(Technique.EARLY_EXIT);
    this.context = context;
    this.tables = tables;
    this.loops = context.loops();
  }

  /**
   * Gets ready for a partition's vertices in this superstep. Only stored vertices have edges to
   * pull over.
   */
  public final void start(Inbox source, boolean stored) {
    inbox = source;
    pullerCount = 0;
    for (BroadcastTable table : tables) {
      if (table.active && stored) {
        pullers[pullerCount++] =
            made.computeIfAbsent(
                table.direction, direction -> new Puller(context.graph(), table, loops));
      }
    }
  }

  /**
   * Moves to the vertices from {@code first} up to {@code last}, which lie within one group, and
   * returns which of them have a message. Those that have finished have none.
   */
  public final long openGroup(int first, int last, long finished) {
    inInbox = inbox().take(first & -64) & ~finished;
    long wanted =
        pullerCount == 0 ? inInbox : VertexSpan.bits(first, last) & (exitsEarly ? ~finished : -1);
    if (pullerCount > 0 && exitsEarly) {
      counters.add(WorkCounters.Counter.PULLS_SKIPPED, Long.bitCount(finished));
    }
    for (int i = 0; i < pullerCount && wanted != 0; i++) {
      pullers[i].cover(first, last);
    }
    unread = wanted == 0 ? 0 : survey(first & -64, wanted) & ~finished;
    return unread;
  }

  /** Returns which of some vertices of a group have a message. */
  abstract long survey(int groupStart, long wanted);

  /** Returns which of some vertices have a message, without reading any. */
  final long findMail(long wanted) {
    long found = inInbox;
    for (int i = 0; i < pullerCount; i++) {
      found |= pullers[i].findSenders(wanted & ~found);
    }
    return found;
  }

  public final DoubleMessages asDoubles() {
    return new Doubles(this);
  }

  private record Doubles(MessageReader reader) implements DoubleMessages {
    @Override
    public boolean hasNext() {
      return reader.hasNext();
    }

    @Override
    public double next() {
      return Double.longBitsToDouble(reader.next());
    }
  }

  /** Moves to a vertex of the group. */
  public abstract void open(int id);

  public abstract boolean hasNext();

  public abstract long next();

  final Inbox inbox() {
    return requireNonNull(inbox);
  }

  static NoSuchElementException noMore() {
    return new NoSuchElementException("there are no more messages; ask hasNext() first");
  }

  /** Lets go of the graph's blocks. */
  public final void unpin() {
    for (int i = 0; i < pullerCount; i++) {
      pullers[i].unpin();
    }
  }
}
