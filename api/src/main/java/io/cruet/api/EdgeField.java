package io.cruet.api;

import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;

/**
 * A number on each out-edge, private to the job. It stays with its edge when others come and go. An
 * undirected edge has one at each end. Pass it to {@link VertexProgram#declare}.
 */
public final class EdgeField extends Declaration {
  private final FieldSlot slot;

  private EdgeField(FieldSlot slot) {
    this.slot = slot;
  }

  public static EdgeField startingAt(double initial) {
    return new EdgeField(new FieldSlot(Double.doubleToRawLongBits(initial), false));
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
