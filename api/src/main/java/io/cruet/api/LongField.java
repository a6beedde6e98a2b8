package io.cruet.api;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;

/**
 * A further {@code long} at each vertex. It takes memory only once it is used. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class LongField extends Declaration {
  private final FieldSlot slot;

  private LongField(FieldSlot slot) {
    this.slot = slot;
  }

  public static LongField startingAt(long initial) {
    return new LongField(new FieldSlot(Binding.Kind.LONG, initial));
  }

  /**
   * Returns a copy of this field that starts from a property of whole numbers or vertices, as it is
   * when the job starts, wherever that has a value.
   */
  public LongField from(String property) {
    return new LongField(slot.from(property));
  }

  /**
   * Returns a copy of this field whose last values become a property of the graph, if the job
   * succeeds.
   */
  public LongField savedAs(String property) {
    return new LongField(slot.savedAs(property));
  }

  /**
   * Returns a copy of this field that any vertex can read with {@link #getAt}. Each change is sent
   * to all workers.
   */
  public LongField shared() {
    return new LongField(slot.asShared());
  }

  /** Returns the current vertex's value. */
  public long get() {
    return slot.cursor().field(slot);
  }

  public void set(long value) {
    slot.cursor().setField(slot, value);
  }

  /** Returns any vertex's value as of the last barrier. The field must be {@link #shared}. */
  public long getAt(long id) {
    return slot.cursor().fieldAt(slot.checkShared(), id);
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
