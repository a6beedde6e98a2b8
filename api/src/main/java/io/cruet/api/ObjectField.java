package io.cruet.api;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;
import java.util.function.Supplier;

/**
 * An object at each vertex, so that a program with unboxed messages can have rich state. Pass it to
 * {@link VertexProgram#declare}.
 */
public final class ObjectField<T> extends Declaration {
  private final FieldSlot slot;
  private final Supplier<T> initial;

  private ObjectField(FieldSlot slot, Supplier<T> initial) {
    this.slot = slot;
    this.initial = initial;
  }

  /** Returns a field whose object is made when its vertex first asks for it. */
  public static <T> ObjectField<T> startingAt(Supplier<T> initial) {
    return new ObjectField<>(new FieldSlot(Binding.Kind.OBJECT, 0), initial);
  }

  /** Returns a field that starts from a property of text, and is empty where that has no value. */
  public static ObjectField<String> fromText(String property) {
    return new ObjectField<>(new FieldSlot(Binding.Kind.OBJECT, 0).from(property), () -> "");
  }

  /** Returns the current vertex's object. It may be changed in place. */
  public T get() {
    @SuppressWarnings("unchecked") // Only set stores it.
    T value = (T) slot.cursor().objectField(slot);
    if (value == null) {
      value = initial.get();
      set(value);
    }
    return value;
  }

  /** Sets the object, which no other vertex may share unless it is immutable. */
  public void set(T value) {
    slot.cursor().setObjectField(slot, requireNonNull(value, "a field's object must not be null"));
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
