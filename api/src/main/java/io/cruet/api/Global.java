package io.cruet.api;

import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.ObjectSlot;

/**
 * A value that the master sets between supersteps, and every vertex reads. Pass it to {@link
 * VertexProgram#declare}.
 */
public final class Global<T> extends Declaration {
  private final ObjectSlot<T> slot;

  private Global(ObjectSlot<T> slot) {
    this.slot = slot;
  }

  public static <T> Global<T> of(String name, T initial) {
    return new Global<>(new ObjectSlot<>(name, () -> initial, null, true));
  }

  /**
   * Sets the value, which lasts until it is set again. Only a method that is given a {@link Master}
   * may call this.
   */
  public void set(T value) {
    slot.set(value);
  }

  /** Returns the value. A vertex must not change it. */
  public T get() {
    return slot.total();
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
