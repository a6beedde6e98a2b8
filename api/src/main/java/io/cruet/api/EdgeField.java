package io.cruet.api;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;

/**
 * A number on each out-edge, private to the job unless it is saved. It stays with its edge when
 * others come and go. An undirected edge has one at each end. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class EdgeField extends Declaration {
  private final FieldSlot slot;

  private EdgeField(FieldSlot slot) {
    this.slot = slot;
  }

  public static EdgeField startingAt(double initial) {
    return new EdgeField(new FieldSlot(Binding.Kind.EDGE, Double.doubleToRawLongBits(initial)));
  }

  /**
   * Returns a like field that starts from a property of the edges, as it is when the job starts,
   * wherever that has a value.
   */
  public EdgeField from(String property) {
    return new EdgeField(slot.from(property));
  }

  /**
   * Returns a like field whose last values become a property of the graph, if the job ends well.
   */
  public EdgeField savedAs(String property) {
    return new EdgeField(slot.savedAs(property));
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
