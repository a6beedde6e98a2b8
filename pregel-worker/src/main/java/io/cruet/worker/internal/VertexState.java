package io.cruet.worker.internal;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.mail.Broadcasts;
import io.cruet.worker.internal.mail.PostOffice;
import io.cruet.worker.internal.mail.Span;
import io.cruet.worker.internal.mail.WordArrays;
import io.cruet.worker.internal.objects.Pages;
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
final class VertexState {
  final Span span;

  /** The values. One of these two is empty. */
  final long[] words;

  final @Nullable Object[] objects;

  /** A bit for each vertex that has not voted to halt. */
  final long[] awake;

  /** A bit for each vertex that gets no mail. */
  final long[] finished;

  /** A bit for each group with a vertex that is awake or has mail. It keeps sparse steps cheap. */
  final long[] due;

  /** The bytes of the objects that are being sent or published. */
  final Pages pages;

  final PerThread<Alarms> alarms;
  final Touched touched;

  /** A bit for each vertex that has ever written on its edges. */
  final long[] withEdgeValues;

  private final WordArrays arrays;
  private final PostOffice office;
  private final PropertyInputs inputs;
  private final Map<Direction, Broadcasts> broadcasts = new EnumMap<>(Direction.class);
  private final Map<Integer, long[]> fields = new HashMap<>();
  private final Map<Integer, @Nullable Object[]> objectFields = new HashMap<>();

  /** Makes the state of a span, with all that an earlier, shorter one held. */
  VertexState(int partition, Span span, JobContext job, @Nullable VertexState shorter) {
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
    this.touched = new Touched(span);
    this.withEdgeValues = new long[span.groups()];
    this.pages = new Pages(partition, job.office().budget());
    this.alarms =
        shorter == null
            ? new PerThread<>(job.pool(), thread -> new Alarms(job.plan().versioned()))
            : shorter.alarms;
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

  synchronized long[] field(FieldSlot slot) {
    return fields.computeIfAbsent(
        slot.index(), index -> inputs.fill(slot, span.base(), arrays.take(span.slots())));
  }

  synchronized @Nullable Object[] objectField(FieldSlot slot) {
    return objectFields.computeIfAbsent(
        slot.index(), index -> inputs.objects(slot, span.base(), span.slots()));
  }

  /** Returns the arrays of words that there are, by their columns in a journal. */
  synchronized Map<Integer, long[]> wordColumns() {
    return columns(words.length == 0 ? null : words, fields);
  }

  synchronized Map<Integer, @Nullable Object[]> objectColumns() {
    return columns(objects.length == 0 ? null : objects, objectFields);
  }

  private static <A> Map<Integer, A> columns(@Nullable A values, Map<Integer, A> byField) {
    Map<Integer, A> columns = new TreeMap<>();
    if (values != null) {
      columns.put(Entry.VALUES, values);
    }
    byField.forEach((field, array) -> columns.put(field + 1, array));
    return columns;
  }

  synchronized Broadcasts broadcasts(Direction direction) {
    return broadcasts.computeIfAbsent(direction, way -> office.newBroadcasts(span, way));
  }

  /** Wakes a vertex. No other thread may be at work on the partition, here or in {@link #halt}. */
  void wake(int id) {
    int group = (id - span.base()) >>> 6;
    awake[group] |= 1L << id;
    due[group >>> 6] |= 1L << group;
  }

  /** Wakes every vertex, and forgets the alarms. */
  void wakeAll() {
    alarms.all().forEach(Alarms::clear);

    for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
      awake[group] = span.members(group);
      due[group >>> 6] |= 1L << group;
    }
  }

  OptionalLong lowestAlarm() {
    OptionalLong level = OptionalLong.empty();
    for (Alarms own : alarms.all()) {
      level = own.lowest(level);
    }
    return level;
  }

  /** Wakes the vertices that wait for a level, than which none is lower. */
  void ring(long level) {
    alarms.all().forEach(own -> own.ring(level, this::wake));
  }

  /** Says, of some vertices of a group, which are awake and which have finished. */
  void setAwake(int group, long among, long bits, long finishedBits) {
    finished[group] = (finished[group] & ~among) | (finishedBits & among);
    awake[group] = (awake[group] & ~among) | (bits & among);
    due[group >>> 6] |= 1L << group;
  }

  /**
   * Notes that a vertex may change outside {@code compute()}. As for {@link #wake}, no other thread
   * may be at work.
   */
  void touch(int id) {
    touched.vertices[(id - span.base()) >>> 6] |= 1L << id;
    touched.addGroup((id - span.base()) >>> 6);
  }

  void touchEdges(int id) {
    touched.edges[(id - span.base()) >>> 6] |= 1L << id;
    withEdgeValues[(id - span.base()) >>> 6] |= 1L << id;
  }

  void halt(int id, boolean finish) {
    finished[(id - span.base()) >>> 6] |= (finish ? 1L : 0L) << id;
    awake[(id - span.base()) >>> 6] &= ~(1L << id);
  }

  long countAwake() {
    long count = 0;
    for (int i = 0; i < due.length; i++) {
      for (long groups = due[i]; groups != 0; groups &= groups - 1) {
        count += Long.bitCount(awake[i << 6 | Long.numberOfTrailingZeros(groups)]);
      }
    }
    return count;
  }
}
