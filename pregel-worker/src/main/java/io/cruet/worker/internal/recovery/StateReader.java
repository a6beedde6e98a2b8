package io.cruet.worker.internal.recovery;

import com.esotericsoftware.kryo.io.Input;
import io.cruet.api.internal.FieldSlot;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.StateVersion;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Region;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Inbox;
import io.cruet.worker.internal.state.EdgeFields;
import io.cruet.worker.internal.state.JournalEntry;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Plays one version's {@link JournalEntry entries} back: into a partition, or into the worker's
 * copy of the shared fields.
 */
public final class StateReader implements AutoCloseable {
  private static final int BUFFER_WORDS = 1 << 15;

  /** Takes a vertex's word. */
  private interface Sink {
    void put(int id, long word);
  }

  private final JobContext job;
  private final StateVersion version;
  private final Region<long[]> region;
  private final Mapping<long[]> mapping;
  private final long[] buffer = new long[BUFFER_WORDS];
  private long position;

  /** Where the count of the last inbox entry lies. Every version has one. */
  private long lastInbox;

  private long buffered = -BUFFER_WORDS;

  private StateReader(JobContext job, StateVersion version) {
    this.job = job;
    this.version = version;
    this.region = job.namespace().open(version.journal().region(), ElementType.LONG);
    this.mapping = region.map();
  }

  /** Gives a partition what a version has of its vertices. */
  public static void restore(
      JobContext job,
      StateVersion version,
      VertexState state,
      Inbox inbox,
      KryoSerializer serializer) {
    try (StateReader reader = new StateReader(job, version)) {
      reader.restore(state, serializer);
      reader.restore(inbox, state.span);
    }
  }

  public static void share(JobContext job, StateVersion version) {
    try (StateReader reader = new StateReader(job, version)) {
      while (reader.hasNext()) {
        long head = reader.next();
        int field = JournalEntry.columnOf(head) - 1;
        if ((JournalEntry.of(head) == JournalEntry.COLUMN
                || JournalEntry.of(head) == JournalEntry.WORDS)
            && field >= 0
            && job.prototype().fields().get(field).isShared()) {
          reader.readWords(
              head,
              version.range(),
              (id, word) -> job.sharedFields().set(field, id, word, job.topology().idLimit()));
        } else {
          reader.skip(head);
        }
      }
    }
  }

  private void restore(VertexState state, KryoSerializer serializer) {
    VertexSpan span = state.span;
    IdRange range =
        new IdRange(
            Math.max(span.start(), version.range().start()),
            Math.min(span.end(), version.range().end()));
    EdgeFields.Reader edges = job.edgeFields().new Reader();
    Map<Long, IntArrayList> wakeups = new HashMap<>();
    while (hasNext()) {
      long head = next();
      int id = (int) head;
      JournalEntry entry = JournalEntry.of(head);
      if (entry == JournalEntry.COLUMN || entry == JournalEntry.WORDS) {
        long[] column =
            JournalEntry.columnOf(head) == JournalEntry.VALUES
                ? state.words
                : state.field(fieldOf(head));
        readWords(head, range, (vertex, word) -> column[vertex - span.base()] = word);
      } else if (entry == JournalEntry.OBJECTS && within(range, id) != 0) {
        readObjects(head, within(range, id), state, serializer);
      } else if (entry == JournalEntry.AWAKE && within(range, id) != 0) {
        state.setAwake((id - span.base()) >>> 6, within(range, id), next(), next());
      } else if (entry == JournalEntry.EDGES && range.contains(id)) {
        state.withEdgeValues[(id - span.base()) >>> 6] |= 1L << id;
        for (long key = next(), end = key + next(); key < end; key++) {
          edges.set(fieldOf(head), key, next());
        }
      } else if (entry == JournalEntry.WAKEUP && range.contains(id)) {
        wakeups.computeIfAbsent(next(), level -> new IntArrayList()).add(id);
      } else if (entry == JournalEntry.LEVEL_WOKEN) {
        wakeups.remove(next());
      } else if (entry == JournalEntry.CLEAR_WAKEUPS) {
        wakeups.clear();
      } else {
        skip(head);
      }
    }
    wakeups.forEach((level, ids) -> ids.forEach(id -> state.wakeups.get(0).add(level, id)));
  }

  private void restore(Inbox inbox, VertexSpan span) {
    position = lastInbox;
    buffered = -BUFFER_WORDS;
    for (long count = next(); count > 0; count--) {
      int id = (int) next();
      long word = next();
      if (id >= span.start() && id < span.end()) {
        inbox.put(id, word);
      }
    }
  }

  private FieldSlot fieldOf(long head) {
    return job.prototype().fields().get(JournalEntry.columnOf(head) - 1);
  }

  /** Returns a bit for each id of a group that lies in a range. */
  private static long within(IdRange range, int groupStart) {
    int first = Math.max(range.start(), groupStart);
    int last = Math.min(range.end(), groupStart + Long.SIZE);
    return first < last ? VertexSpan.bits(first, last) : 0;
  }

  private void readWords(long head, IdRange range, Sink sink) {
    int first = (int) head;
    if (JournalEntry.of(head) == JournalEntry.WORDS) {
      for (long rest = next(); rest != 0; rest &= rest - 1) {
        long word = next();
        if (range.contains(first + Long.numberOfTrailingZeros(rest))) {
          sink.put(first + Long.numberOfTrailingZeros(rest), word);
        }
      }
      return;
    }
    int count = (int) next();
    long start = position;
    for (int id = Math.max(first, range.start()); id < Math.min(first + count, range.end()); id++) {
      position = start + id - first;
      sink.put(id, next());
    }
    position = start + count;
  }

  /** Reads all of an entry's objects, as they have no index, and keeps the wanted ones. */
  private void readObjects(long head, long wanted, VertexState state, KryoSerializer serializer) {
    @Nullable Object[] column =
        JournalEntry.columnOf(head) == JournalEntry.VALUES
            ? state.objects
            : state.objectField(fieldOf(head));
    long chosen = next();
    byte[] bytes = new byte[((int) next() + 7) & -8];
    for (ByteBuffer packed = ByteBuffer.wrap(bytes); packed.hasRemaining(); ) {
      packed.putLong(next());
    }
    Input input = new Input(bytes);
    for (long rest = chosen; rest != 0; rest &= rest - 1) {
      Object value = serializer.read(input);
      if ((wanted & rest & -rest) != 0) {
        column[(int) head - state.span.base() + Long.numberOfTrailingZeros(rest)] = value;
      }
    }
  }

  private void skip(long head) {
    long words =
        switch (JournalEntry.of(head)) {
          case COLUMN -> next();
          case WORDS -> Long.bitCount(next());
          case OBJECTS -> (second() + 7) >>> 3;
          case EDGES -> second();
          case INBOX -> {
            lastInbox = position;
            yield 2 * next();
          }
          case AWAKE -> 2;
          case WAKEUP, LEVEL_WOKEN -> 1;
          case CLEAR_WAKEUPS -> 0;
        };
    position += words;
  }

  private long second() {
    position++;
    return next();
  }

  private boolean hasNext() {
    return position < version.journal().length();
  }

  private long next() {
    if (position >= buffered + BUFFER_WORDS) {
      job.cancellation().check();
      buffered = position;
      mapping.read(
          position, buffer, 0, (int) Math.min(BUFFER_WORDS, version.journal().length() - position));
    }
    return buffer[(int) (position++ - buffered)];
  }

  @Override
  public void close() {
    region.close();
  }
}
