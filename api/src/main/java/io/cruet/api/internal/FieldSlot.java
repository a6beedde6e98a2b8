package io.cruet.api.internal;

import static java.util.Objects.requireNonNull;

/** One program object's handle on a field or a walk, which the engine identifies by its index. */
public final class FieldSlot {
  private final long initial;
  private final boolean shared;
  private final Binding binding;
  private int index = -1;
  private Cursor cursor = new Cursor();

  public FieldSlot(Binding.Kind kind, long initial) {
    this(initial, false, Binding.none(kind));
  }

  private FieldSlot(long initial, boolean shared, Binding binding) {
    this.initial = initial;
    this.shared = shared;
    this.binding = binding;
  }

  public FieldSlot asShared() {
    return new FieldSlot(initial, true, binding);
  }

  public FieldSlot from(String property) {
    return new FieldSlot(
        initial, shared, new Binding(binding.kind(), requireNonNull(property), binding.savedAs()));
  }

  public FieldSlot savedAs(String property) {
    return new FieldSlot(
        initial, shared, new Binding(binding.kind(), binding.from(), requireNonNull(property)));
  }

  public Binding binding() {
    return binding;
  }

  void claim(int number) {
    if (index >= 0) {
      throw new IllegalStateException(
          "a declaration is shared between program objects; its field must not be static");
    }
    index = number;
  }

  void attach(Cursor attached) {
    cursor = attached;
  }

  public Cursor cursor() {
    if (index < 0) {
      throw new IllegalStateException("a field or a walk was not passed to declare()");
    }
    return cursor;
  }

  public int index() {
    return index;
  }

  public long initial() {
    return initial;
  }

  public boolean isShared() {
    return shared;
  }

  public FieldSlot checkShared() {
    if (!shared) {
      throw new IllegalStateException(
          "another vertex's field can be read only if it is declared with shared()");
    }
    return this;
  }
}
