package io.cruet.worker.internal.mail;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.internal.layout.Direction;
import java.util.EnumMap;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * One thread's reader of messages, from the inbox and from the boards. It works a group of 64
 * vertices at a time, so that little is left to do for each one.
 */
public abstract sealed class Mail permits CombinedMail, ListedMail {
  final WordRules rules;

  /** Those of the active boards come first. */
  final Puller[] pullers = new Puller[2];

  int pullerCount;
  int vertex;

  /** Which vertices of the group have mail in the inbox. */
  long inInbox;

  private final PostOffice office;
  private final Map<Direction, Puller> made = new EnumMap<>(Direction.class);
  private @Nullable Inbox inbox;

  Mail(PostOffice office) {
    this.office = office;
    this.rules = office.rules();
  }

  /**
   * Gets ready for a partition's vertices in this superstep. Only stored vertices have edges to
   * pull over.
   */
  public final void start(Inbox source, boolean stored) {
    inbox = source;
    pullerCount = 0;
    for (Board board : office.boards()) {
      if (board.active && stored) {
        pullers[pullerCount++] =
            made.computeIfAbsent(
                board.direction, direction -> new Puller(office.graph(), board, rules));
      }
    }
  }

  /**
   * Moves to the vertices from {@code first} up to {@code last}, which lie within one group, and
   * returns which of them have mail.
   */
  public final long openGroup(int first, int last) {
    inInbox = inbox().take(first & -64);
    for (int i = 0; i < pullerCount; i++) {
      pullers[i].cover(first, last);
    }
    return survey(first, last);
  }

  abstract long survey(int first, int last);

  /** Returns which vertices have mail, at the least cost that does not read it. */
  final long findMail(int first, int last) {
    long found = inInbox;
    for (int i = 0; i < pullerCount; i++) {
      found |= pullers[i].findSenders(first & -64, Span.bits(first, last) & ~found);
    }
    return found;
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
    made.values().forEach(Puller::unpin);
  }
}
