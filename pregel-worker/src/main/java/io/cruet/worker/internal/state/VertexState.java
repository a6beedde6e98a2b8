package io.cruet.worker.internal.state;

import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.objects.PayloadBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a partition's vertices hold. Arrays are indexed by slot, and bitmaps by group: see {@link
 * VertexSpan}.
 */
public final class VertexState {
  public final VertexSpan span;

  /** The values, if they are numbers. Otherwise this is empty, and {@link #objects} has them. */
  public final long[] words;

  public final @Nullable Object[] objects;

  /** A bit for each vertex that has not voted to halt. */
  public final long[] awake;

  /** A bit for each vertex that has voted to finish, and so gets no messages. */
  public final long[] finished;

  /**
   * The vertices that may be awake or have a message. Between supersteps, all that are awake are in
   * marked groups.
   */
  public final ActiveVertices active;

  /** The bytes of the objects that are being sent or published. */
  public final PayloadBuffer pages;

  public final PerThread<BucketQueue> wakeups;
  public final DirtyVertices dirty;

  /** A bit for each vertex that has ever written on its edges. */
  public final long[] withEdgeValues;

  private final ArrayPool arrays;

  private final PropertyInputs inputs;

  private final Map<Integer, long[]> fields = new HashMap<>();
  private final Map<Integer, @Nullable Object[]> objectFields = new HashMap<>();

  /** Makes the state of a span. If {@code shorter} is given, it starts as a copy of that. */
  public VertexState(
      int partition, VertexSpan span, JobContext job, @Nullable VertexState shorter) {
    this.arrays = job.arrays();
    this.inputs = job.inputs();
    this.span = span;
    long[] values = arrays.take(job.usesObjects() ? 0 : span.slots());
    this.words = values;
    job.pool().forCopy(values.length, (thread, from, to) -> Arrays.fill(values, from, to, 0));
    this.objects = new Object[job.usesObjects() ? span.slots() : 0];
    this.awake = new long[span.groups()];
    this.finished = new long[span.groups()];

    this.active = new ActiveVertices(span);
    this.dirty = new DirtyVertices(span);
    this.withEdgeValues = new long[span.groups()];
    this.pages = new PayloadBuffer(partition, job.budget());
    this.wakeups =
        shorter == null
            ? new PerThread<>(job.pool(), thread -> new BucketQueue(job.plan().versioned()))
            : shorter.wakeups;
    if (shorter != null) {
      copy(shorter.words, words);
      copy(shorter.awake, awake);
      copy(shorter.finished, finished);
      shorter.active.markListed();
      shorter.active.forEachMarkedGroup(active::markGroup);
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

  /**
   * Returns the values and fields that are numbers and have been allocated, by their column numbers
   * in a journal.
   */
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

  /** Wakes a vertex. No other thread may be at work on the partition, here or in {@link #halt}. */
  public void wake(int id) {
    int group = (id - span.base()) >>> 6;
    awake[group] |= 1L << id;
    active.markGroup(group);
  }

  /** Wakes every vertex, and drops all requests to be woken at a level. */
  public void wakeAll() {
    wakeups.all().forEach(BucketQueue::clear);

    for (int group = span.firstGroup(), end = span.groups(); group < end; group++) {
      awake[group] = span.members(group);
      active.markGroup(group);
    }
  }

  /** Returns the lowest level that a vertex waits for. */
  public OptionalLong lowestLevel() {
    OptionalLong level = OptionalLong.empty();
    for (BucketQueue own : wakeups.all()) {
      level = own.lowest(level);
    }
    return level;
  }

  /** Wakes the vertices queued at {@code level}, which must be the lowest level in the queue. */
  public void wakeLevel(long level) {
    wakeups.all().forEach(queue -> queue.removeLevel(level, this::wakeAndList));
  }

  private void wakeAndList(int id) {
    awake[(id - span.base()) >>> 6] |= 1L << id;
    active.add(id);
  }

  /** Sets, for some vertices of a group, which are awake and which have finished. */
  public void setAwake(int group, long among, long bits, long finishedBits) {
    finished[group] = (finished[group] & ~among) | (finishedBits & among);
    awake[group] = (awake[group] & ~among) | (bits & among);
    active.markGroup(group);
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
    long[] count = {0};
    active.forEachMarkedGroup(group -> count[0] += Long.bitCount(awake[group]));
    return count[0];
  }
}
