package io.cruet.api;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;

/**
 * A further {@code double} at each vertex. It takes memory only once it is used. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class DoubleField extends Declaration {
  private final FieldSlot slot;

  private DoubleField(FieldSlot slot) {
    this.slot = slot;
  }

  public static DoubleField startingAt(double initial) {
    return new DoubleField(new FieldSlot(Binding.Kind.DOUBLE, Double.doubleToRawLongBits(initial)));
  }

  /**
   * Returns a copy of this field that starts from a property of numbers, as it is when the job
   * starts, wherever that has a value.
   */
  public DoubleField from(String property) {
    return new DoubleField(slot.from(property));
  }

  /**
   * Returns a copy of this field whose last values become a property of the graph, if the job
   * succeeds.
   */
  public DoubleField savedAs(String property) {
    return new DoubleField(slot.savedAs(property));
  }

  /**
   * Returns a copy of this field that any vertex can read with {@link #getAt}. Each change is sent
   * to all workers.
   */
  public DoubleField shared() {
    return new DoubleField(slot.asShared());
  }

  /** Returns the current vertex's value. */
  public double get() {
    return Double.longBitsToDouble(slot.cursor().field(slot));
  }

  public void set(double value) {
    slot.cursor().setField(slot, Double.doubleToRawLongBits(value));
  }

  /** Returns any vertex's value as of the last barrier. The field must be {@link #shared}. */
  public double getAt(long id) {
    return Double.longBitsToDouble(slot.cursor().fieldAt(slot.checkShared(), id));
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
