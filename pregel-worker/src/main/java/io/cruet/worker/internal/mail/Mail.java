package io.cruet.worker.internal.mail;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.layout.Direction;
import java.util.EnumMap;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * One thread's reader of the current vertex's messages: first those in the inbox, then those on
 * each board. It is lazy. To learn whether there is mail it pulls only as far as the first sender,
 * and a program that then leaves the mail unread pays for no more.
 */
public final class Mail {
  private final PostOffice office;
  private final WordRules rules;
  private final Map<Direction, Puller> made = new EnumMap<>(Direction.class);
  private final Puller[] pullers = new Puller[2];
  private int pullerCount;
  private @Nullable Inbox inbox;

  // The current vertex.
  private int vertex;
  private int next;
  private int end;

  /** How many pullers have been opened for this vertex. */
  private int opened;

  /** Whether the last of those stands at a message. */
  private boolean found;

  /** Whether the last of those may have more. */
  private boolean resumable;

  Mail(PostOffice office) {
    this.office = office;
    this.rules = office.rules();
  }

  /** Gets ready for a partition's vertices in this superstep. */
  public void start(Inbox source) {
    inbox = source;
    pullerCount = 0;
    for (Board board : office.boards()) {
      if (board.active) {
        pullers[pullerCount++] =
            made.computeIfAbsent(
                board.direction, direction -> new Puller(office.graph(), board, rules));
      }
    }
  }

  public void open(int id, boolean inInbox) {
    vertex = id;
    opened = 0;
    found = false;
    resumable = false;
    long bounds = !inInbox ? 0 : rules.combines() ? 1 : requireNonNull(inbox).wordOf(id);
    next = (int) (bounds >>> 32);
    end = (int) bounds;
  }

  public boolean hasNext() {
    return next < end || found || findSender();
  }

  public long next() {
    if (!hasNext()) {
      throw new NoSuchElementException("there are no more messages; ask hasNext() first");
    } else if (rules.combines()) {
      return combineAll();
    } else if (next < end) {
      return requireNonNull(inbox).listed(vertex, next++);
    }
    found = false;
    resumable = true;
    return pullers[opened - 1].take();
  }

  private boolean findSender() {
    found = resumable && pullers[opened - 1].seek();
    resumable = false;
    while (!found && opened < pullerCount) {
      found = pullers[opened++].open(vertex);
    }
    return found;
  }

  private long combineAll() {
    long total = next < end ? requireNonNull(inbox).wordOf(vertex) : pullers[opened - 1].fold();
    next = end;
    found = false;
    while (opened < pullerCount) {
      total = combineNextBoard(total);
    }
    return total;
  }

  private long combineNextBoard(long total) {
    Puller puller = pullers[opened++];
    return puller.open(vertex) ? rules.combine(total, puller.fold()) : total;
  }

  /** Lets go of the graph's blocks. */
  public void unpin() {
    made.values().forEach(Puller::unpin);
  }
}
