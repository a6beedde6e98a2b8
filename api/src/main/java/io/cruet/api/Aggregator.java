package io.cruet.api;

import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.ObjectSlot;
import java.util.function.Supplier;

/**
 * An object that all vertices add to in one superstep, and read in the next. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class Aggregator<T> extends Declaration {
  private final ObjectSlot<T> slot;

  private Aggregator(ObjectSlot<T> slot) {
    this.slot = slot;
  }

  /**
   * Returns an aggregator whose total starts from a fresh {@code identity}, such as an empty set.
   */
  public static <T> Aggregator<T> of(String name, Supplier<T> identity, Combiner<T> combiner) {
    return new Aggregator<>(new ObjectSlot<>(name, identity, combiner::combine, false));
  }

  /**
   * Returns a copy of this aggregator whose total is kept through the job, and is not reset in each
   * superstep.
   */
  public Aggregator<T> persistent() {
    return new Aggregator<>(slot.asPersistent());
  }

  /** Combines a value into the total. Changing it afterwards changes no total. */
  public void add(T value) {
    slot.add(value);
  }

  /** Returns the total as of the last barrier, which the caller must not change. */
  public T get() {
    return slot.total();
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
