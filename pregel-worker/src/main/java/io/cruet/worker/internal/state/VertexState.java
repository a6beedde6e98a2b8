package io.cruet.worker.internal.state;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.exchange.MessageExchange;
import io.cruet.worker.internal.objects.PayloadBuffer;
import io.cruet.worker.internal.recovery.JournalEntry;
import io.cruet.worker.internal.route.BroadcastBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a partition's vertices hold, and what they have broadcast in this superstep. Arrays go by
 * slot.
 */
public final class VertexState {
  public final VertexSpan span;

  /** The values. One of these two is empty. */
  public final long[] words;

  public final @Nullable Object[] objects;

  /** A bit for each vertex that has not voted to halt. */
  public final long[] awake;

  /** A bit for each vertex that gets no mail. */
  public final long[] finished;

  /** A bit for each group with a vertex that is awake or has mail. It keeps sparse steps cheap. */
  public final long[] due;

  /** The bytes of the objects that are being sent or published. */
  public final PayloadBuffer pages;

  public final PerThread<BucketQueue> wakeups;
  public final DirtyVertices dirty;

  /** A bit for each vertex that has ever written on its edges. */
  public final long[] withEdgeValues;

  private final ArrayPool arrays;
  private final MessageExchange office;
  private final PropertyInputs inputs;
  private final Map<Direction, BroadcastBuffer> broadcasts = new EnumMap<>(Direction.class);
  private final Map<Integer, long[]> fields = new HashMap<>();
  private final Map<Integer, @Nullable Object[]> objectFields = new HashMap<>();

  /** Makes the state of a span, with all that an earlier, shorter one held. */
  public VertexState(
      int partition, VertexSpan span, JobContext job, @Nullable VertexState shorter) {
    this.arrays = job.arrays();
    this.inputs = job.inputs();
    this.span = span;
    this.words = arrays.take(job.usesObjects() ? 0 : span.slots());
    Arrays.fill(words, 0);
    this.objects = new Object[job.usesObjects() ? span.slots() : 0];
    this.awake = new long[span.groups()];
    this.finished = new long[span.groups()];
    this.office = job.office();
    this.due = new long[(span.groups() + 63) >>> 6];
    this.dirty = new DirtyVertices(span);
    this.withEdgeValues = new long[span.groups()];
    this.pages = new PayloadBuffer(partition, job.office().budget());
    this.wakeups =
        shorter == null
            ? new PerThread<>(job.pool(), thread -> new BucketQueue(job.plan().versioned()))
            : shorter.wakeups;
    if (shorter != null) {
      copy(shorter.words, words);
      copy(shorter.awake, awake);
      copy(shorter.finished, finished);
      copy(shorter.due, due);
      copy(shorter.withEdgeValues, withEdgeValues);
      System.arraycopy(shorter.objects, 0, objects, 0, shorter.objects.length);
      shorter.fields.forEach(
          (index, field) -> copy(field, field(job.prototype().fields().get(index))));
      shorter.objectFields.forEach(
          (index, field) -> objectFields.put(index, Arrays.copyOf(field, span.slots())));
    }
  }

  private static void copy(long[] from, long[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  public synchronized long[] field(FieldSlot slot) {
    return fields.computeIfAbsent(
        slot.index(), index -> inputs.fill(slot, span.base(), arrays.take(span.slots())));
  }

  public synchronized @Nullable Object[] objectField(FieldSlot slot) {
    return objectFields.computeIfAbsent(
        slot.index(), index -> inputs.objects(slot, span.base(), span.slots()));
  }

  /** Returns the arrays of words that there are, by their columns in a journal. */
  public synchronized Map<Integer, long[]> wordColumns() {
    return columns(words.length == 0 ? null : words, fields);
  }

  public synchronized Map<Integer, @Nullable Object[]> objectColumns() {
    return columns(objects.length == 0 ? null : objects, objectFields);
  }

  private static <A> Map<Integer, A> columns(@Nullable A values, Map<Integer, A> byField) {
    Map<Integer, A> columns = new TreeMap<>();
    if (values != null) {
      columns.put(JournalEntry.VALUES, values);
    }
    byField.forEach((field, array) -> columns.put(field + 1, array));
    return columns;
  }

  public synchronized BroadcastBuffer broadcasts(Direction direction) {
    return broadcasts.computeIfAbsent(direction, way -> office.newBroadcasts(span, way));
  }

  /** Wakes a vertex. No other thread may be at work on the partition, here or in {@link #halt}. */
  public void wake(int id) {
    int group = (id - span.base()) >>> 6;
    awake[group] |= 1L << id;
    due[group >>> 6] |= 1L << group;
  }

  /** Wakes every vertex, and forgets the alarms. */
  public void wakeAll() {
    wakeups.all().forEach(BucketQueue::clear);

    for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
      awake[group] = span.members(group);
      due[group >>> 6] |= 1L << group;
    }
  }

  public OptionalLong lowestAlarm() {
    OptionalLong level = OptionalLong.empty();
    for (BucketQueue own : wakeups.all()) {
      level = own.lowest(level);
    }
    return level;
  }

  /** Wakes the vertices that wait for a level, than which none is lower. */
  public void ring(long level) {
    wakeups.all().forEach(own -> own.ring(level, this::wake));
  }

  /** Says, of some vertices of a group, which are awake and which have finished. */
  public void setAwake(int group, long among, long bits, long finishedBits) {
    finished[group] = (finished[group] & ~among) | (finishedBits & among);
    awake[group] = (awake[group] & ~among) | (bits & among);
    due[group >>> 6] |= 1L << group;
  }

  /**
   * Notes that a vertex may change outside {@code compute()}. As for {@link #wake}, no other thread
   * may be at work.
   */
  public void touch(int id) {
    dirty.vertices[(id - span.base()) >>> 6] |= 1L << id;
    dirty.addGroup((id - span.base()) >>> 6);
  }

  public void touchEdges(int id) {
    dirty.edges[(id - span.base()) >>> 6] |= 1L << id;
    withEdgeValues[(id - span.base()) >>> 6] |= 1L << id;
  }

  public void halt(int id, boolean finish) {
    finished[(id - span.base()) >>> 6] |= (finish ? 1L : 0L) << id;
    awake[(id - span.base()) >>> 6] &= ~(1L << id);
  }

  public long countAwake() {
    long count = 0;
    for (int i = 0; i < due.length; i++) {
      for (long groups = due[i]; groups != 0; groups &= groups - 1) {
        count += Long.bitCount(awake[i << 6 | Long.numberOfTrailingZeros(groups)]);
      }
    }
    return count;
  }
}
