package io.cruet.api;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;

/**
 * A number on each out-edge, private to the job unless it is saved. It stays with its edge when
 * other edges are added or removed. An undirected edge has one at each end. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class DoubleEdgeField extends Declaration {
  private final FieldSlot slot;

  private DoubleEdgeField(FieldSlot slot) {
    this.slot = slot;
  }

  public static DoubleEdgeField startingAt(double initial) {
    return new DoubleEdgeField(
        new FieldSlot(Binding.Kind.EDGE, Double.doubleToRawLongBits(initial)));
  }

  /**
   * Returns a copy of this field that starts from a property of the edges, as it is when the job
   * starts, wherever that has a value.
   */
  public DoubleEdgeField from(String property) {
    return new DoubleEdgeField(slot.from(property));
  }

  /**
   * Returns a copy of this field whose last values become a property of the graph, if the job
   * succeeds.
   */
  public DoubleEdgeField savedAs(String property) {
    return new DoubleEdgeField(slot.savedAs(property));
  }

  /** Returns the number on one of the current vertex's out-edges, which count from 0. */
  public double get(int edge) {
    return Double.longBitsToDouble(slot.cursor().edgeField(slot, edge));
  }

  public void set(int edge, double value) {
    slot.cursor().setEdgeField(slot, edge, Double.doubleToRawLongBits(value));
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
