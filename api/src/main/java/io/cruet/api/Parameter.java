package io.cruet.api;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.IdList;
import io.cruet.api.internal.ParameterSlot;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A typed setting that the user gives a job, as with {@code --param damping=0.9}. It is required
 * unless it has a default or is optional, and is checked before the job starts. Each method that
 * returns a parameter returns a new one; pass the last to {@link VertexProgram#declare}.
 */
public final class Parameter<T> extends Declaration {
  private final ParameterSlot<T> slot;

  private Parameter(ParameterSlot.Spec<T> spec) {
    this.slot = new ParameterSlot<>(spec);
  }

  public static Parameter<Integer> ofInt(String name) {
    return of(name, "a whole number", Integer::valueOf);
  }

  public static Parameter<Long> ofLong(String name) {
    return of(name, "a whole number", Long::valueOf);
  }

  public static Parameter<Double> ofDouble(String name) {
    return of(name, "a number", text -> new BigDecimal(text).doubleValue());
  }

  public static Parameter<Boolean> ofBoolean(String name) {
    return of(
        name,
        "true or false",
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true" -> true;
              case "false" -> false;
              default -> throw new IllegalArgumentException(text);
            });
  }

  public static Parameter<String> ofString(String name) {
    return of(name, "text", text -> text);
  }

  /** Returns a parameter that the user gives as a vertex's name, and the program gets as its id. */
  public static Parameter<Long> ofVertex(String name) {
    return of(name, ParameterSlot.VERTEX, Long::valueOf);
  }

  /**
   * As {@link #ofVertex}, for one name or several with commas between. A name with a comma goes in
   * double quotes, as in CSV.
   */
  public static Parameter<List<Long>> ofVertices(String name) {
    return of(name, ParameterSlot.VERTICES, IdList::new);
  }

  private static <T> Parameter<T> of(String name, String expected, Function<String, T> parser) {
    return new Parameter<>(new ParameterSlot.Spec<>(name, expected, parser, "", true, null));
  }

  /** Gives the value to use if the user gives none. */
  public Parameter<T> orElse(T fallback) {
    if (slot.spec().isVertex()) {
      throw new IllegalStateException(
          "the vertex parameter "
              + slot.spec().name()
              + " can have no default, as ids are not names; use optional()");
    }
    return new Parameter<>(slot.spec().withFallback(requireNonNull(fallback)));
  }

  /** Lets the user leave it out; see {@link #isPresent}. */
  public Parameter<T> optional() {
    return new Parameter<>(slot.spec().withFallback(null));
  }

  /**
   * Refuses given values that fail a test. The error message says that the value "must be" {@code
   * words}, as in "between 0 and 1".
   */
  public Parameter<T> mustBe(String words, Predicate<T> test) {
    return new Parameter<>(slot.spec().withCheck(words, test));
  }

  /** Says what it is for, in listings and in errors. */
  public Parameter<T> describedAs(String description) {
    return new Parameter<>(slot.spec().withDescription(description));
  }

  /** Returns whether it has a value, given or by default. */
  public boolean isPresent() {
    return slot.isPresent();
  }

  /** Returns the value. It is known in every method of a program, but not in its constructor. */
  public T get() {
    return slot.get();
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
