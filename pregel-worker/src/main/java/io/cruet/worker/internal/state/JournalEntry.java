package io.cruet.worker.internal.state;

import java.util.List;

/**
 * The kinds of entry in a journal of vertex state. A later entry overrides an earlier one. Each
 * starts with a word that holds its kind, a column and an id. Ids are those of the graph, so any
 * range can be read out of any journals that overlap it.
 */
public enum JournalEntry {
  /** A count, and a word for each of that many vertices from the id on. */
  COLUMN,
  /** A bit for each of some vertices in the id's group, and a word for each. */
  WORDS,
  /**
   * A bit for each of some vertices in the id's group, a count of bytes, and those vertices'
   * serialized objects.
   */
  OBJECTS,
  /** A bit for each vertex of the id's group that is awake, and then for each that has finished. */
  AWAKE,
  /**
   * The key of one of the vertex's edges, a count, and a word for each of that many keys from there
   * on.
   */
  EDGES,
  /** A level at which the vertex is to be woken. */
  WAKEUP,
  /** A level whose vertices have been woken. */
  LEVEL_WOKEN,
  /** All requests to be woken are forgotten. */
  CLEAR_WAKEUPS,

  /** A count, and that many pairs of an id and its message. They replace all that the inbox had. */
  INBOX;

  /** The column of the values. A field's is one more than its index. */
  public static final int VALUES = 0;

  private static final List<JournalEntry> ALL = List.of(values());

  @SuppressWarnings("EnumOrdinal") // A journal lasts no longer than its job.
  public long head(int column, int id) {
    return (long) ordinal() << 56 | (long) column << 32 | id;
  }

  public static JournalEntry of(long head) {
    return ALL.get((int) (head >>> 56));
  }

  public static int columnOf(long head) {
    return (int) (head >>> 32) & 0xFF_FFFF;
  }
}
