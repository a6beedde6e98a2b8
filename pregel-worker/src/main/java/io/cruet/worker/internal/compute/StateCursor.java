package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.state.SharedFields;
import io.cruet.worker.internal.state.VertexState;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the current vertex's name, value and fields. */
abstract class StateCursor extends Cursor {
  /** The current vertex, or -1 in a hook that has not moved to one. */
  int vertex;

  private final JobContext job;
  private final NameCursor names;
  private final List<GraphWalk> walks = new ArrayList<>();

  /** The keys of the shared fields that have been set in this superstep. */
  private final LongArrayList shared = new LongArrayList();

  // The current partition. Its fields are looked up on first use.
  private @Nullable VertexState state;
  private long[] words = new long[0];
  private int base;
  private final long[] @Nullable [] fields;
  private final @Nullable Object[] @Nullable [] objectFields;

  StateCursor(JobContext job) {
    super(job.facts());
    this.job = job;
    this.names = job.graph().names().cursor();
    this.fields = new long[job.prototype().fields().size()][];
    this.objectFields = new Object[fields.length][];
  }

  void enter(VertexState partition) {
    if (state != partition) {
      state = partition;
      words = partition.words;
      base = partition.span.base();
      Arrays.fill(fields, null);
      Arrays.fill(objectFields, null);
    }
  }

  final boolean hasEntered() {
    return state != null;
  }

  final VertexState state() {
    return requireNonNull(state);
  }

  @Override
  public final long id() {
    return vertex;
  }

  @Override
  public final String name() {
    return job.topology().nameOf(vertex, names);
  }

  @Override
  public final long nameOrder() {
    return nameOrderOf(vertex);
  }

  final long nameOrderOf(int id) {
    return id < job.graph().vertexCount() ? names.rankOf(id) : id;
  }

  @Override
  public final long word() {
    return words[vertex - base];
  }

  @Override
  public final void setWord(long word) {
    words[vertex - base] = word;
  }

  @Override
  public final @Nullable Object object() {
    return state().objects[vertex - base];
  }

  @Override
  public final void setObject(@Nullable Object value) {
    state().objects[vertex - base] = value;
  }

  @Override
  public final long field(FieldSlot slot) {
    return wordsOf(slot)[vertex - base];
  }

  @Override
  public final void setField(FieldSlot slot, long word) {
    long[] field = wordsOf(slot);
    if (slot.isShared() && field[vertex - base] != word) {
      shared.add(SharedFields.key(slot, vertex));
    }
    field[vertex - base] = word;
  }

  private long[] wordsOf(FieldSlot slot) {
    long[] field = fields[slot.index()];
    if (field == null) {
      field = state().field(slot);
      fields[slot.index()] = field;
    }
    return field;
  }

  @Override
  public final long fieldAt(FieldSlot slot, long id) {
    return job.sharedFields().get(slot, job.topology().checkId(id));
  }

  @Override
  public final @Nullable Object objectField(FieldSlot slot) {
    return objectsOf(slot)[vertex - base];
  }

  @Override
  public final void setObjectField(FieldSlot slot, Object value) {
    objectsOf(slot)[vertex - base] = value;
  }

  private @Nullable Object[] objectsOf(FieldSlot slot) {
    @Nullable Object[] field = objectFields[slot.index()];
    if (field == null) {
      field = state().objectField(slot);
      objectFields[slot.index()] = field;
    }
    return field;
  }

  @Override
  public final Walk newWalk() {
    GraphWalk walk = new GraphWalk(job.topology());
    walks.add(walk);
    return walk;
  }

  /**
   * Adds the shared fields that have changed to a list of updates. Values are read only now, as
   * another thread may have set one later.
   */
  final void drainShared(LongList updates) {
    for (int i = 0; i < shared.size(); i++) {
      long key = shared.getLong(i);
      updates.add(key);
      updates.add(requireNonNull(fields[SharedFields.fieldOf(key)])[(int) key - base]);
    }
    shared.clear();
  }

  void unpin() {
    names.close();
    for (int i = 0; i < walks.size(); i++) {
      walks.get(i).close();
    }
  }
}
