package io.cruet.api;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;
import org.jspecify.annotations.Nullable;

/**
 * A walk over the edges of any vertex, in the order of the ids at their far ends. It reads the
 * shared graph, and sends no messages. Pass it to {@link VertexProgram#declare}, and declare one
 * for each walk that is under way at once.
 *
 * <pre>{@code
 * for (far.outOf(outNeighbor(0)); far.next(); ) {
 *   visit(far.id(), far.weight());
 * }
 * }</pre>
 */
public final class Neighbors extends Declaration {
  private final FieldSlot slot = new FieldSlot(Binding.Kind.OBJECT, 0);
  private Cursor.@Nullable Walk walk;

  private Neighbors() {}

  public static Neighbors create() {
    return new Neighbors();
  }

  /** Starts a walk over a vertex's out-edges, and returns how many there are. */
  public int outOf(long id) {
    return start(Cursor.Way.OUT, id);
  }

  /** Starts a walk over a vertex's in-edges, and returns how many there are. */
  public int into(long id) {
    return start(Cursor.Way.IN, id);
  }

  private int start(Cursor.Way way, long id) {
    if (walk == null) {
      walk = slot.cursor().newWalk();
    }
    return walk.start(way, id);
  }

  /** Moves to the next edge, or returns false if there is none. */
  public boolean next() {
    return started().next();
  }

  /**
   * Passes over the edges whose far ends are below an id, by binary search. Call {@link #next}
   * afterwards.
   */
  public void skipTo(long id) {
    started().skipTo(id);
  }

  /**
   * Moves past the next edges whose far ends are below an id, and copies those ends. It returns how
   * many, which is less than the array holds only if there are no more. It is the fastest way to
   * scan.
   */
  public int read(long[] ids, long below) {
    return started().read(ids, below);
  }

  /** Returns the id at the far end of the current edge. */
  public long id() {
    return started().neighbor();
  }

  public double weight() {
    return started().weight();
  }

  private Cursor.Walk started() {
    return requireNonNull(walk, "call outOf() or into() first");
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
