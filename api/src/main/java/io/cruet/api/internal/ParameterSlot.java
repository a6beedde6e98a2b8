package io.cruet.api.internal;

import static java.util.Objects.requireNonNull;

import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The value of one parameter in one program object. */
public final class ParameterSlot<T> {
  /** What a vertex parameter expects. The master turns such a name into an id before binding it. */
  public static final String VERTEX = "a vertex's name";

  /**
   * What a parameter of several vertices expects. It is bound to their ids, with commas between.
   */
  public static final String VERTICES = VERTEX + ", or several with commas between";

  /**
   * What a program has said about a parameter.
   *
   * @param expected words for the type, such as "a number"
   * @param parser throws {@link IllegalArgumentException} at a wrong value
   */
  public record Spec<T>(
      String name,
      String expected,
      Function<String, T> parser,
      String description,
      boolean required,
      @Nullable T fallback) {
    public Spec<T> withFallback(@Nullable T value) {
      return new Spec<>(name, expected, parser, description, false, value);
    }

    public Spec<T> withDescription(String text) {
      return new Spec<>(name, expected, parser, text, required, fallback);
    }

    public Spec<T> withCheck(String words, Predicate<T> test) {
      Function<String, T> checked =
          text -> {
            T value = parser.apply(text);
            if (!test.test(value)) {
              throw new IllegalArgumentException(text);
            }
            return value;
          };
      return new Spec<>(name, expected + ", " + words, checked, description, required, fallback);
    }

    public boolean isVertex() {
      return expected.startsWith(VERTEX);
    }

    public boolean isVertexList() {
      return expected.startsWith(VERTICES);
    }
  }

  private final Spec<T> spec;
  private @Nullable T value;
  private boolean bound;

  public ParameterSlot(Spec<T> spec) {
    this.spec = spec;
  }

  public Spec<T> spec() {
    return spec;
  }

  /**
   * Takes the user's text, or null for none. Throws {@link IllegalArgumentException} if it is
   * wrong.
   */
  public void bind(@Nullable String text) {
    value = text == null ? spec.fallback() : spec.parser().apply(text);
    bound = true;
  }

  public boolean isPresent() {
    if (!bound) {
      throw new IllegalStateException(
          "parameter "
              + spec.name()
              + " has no value yet; pass it to declare(), and read it after the constructor");
    }
    return value != null;
  }

  public T get() {
    T present = value;
    if (present == null && !isPresent()) {
      throw new NoSuchElementException(
          "parameter " + spec.name() + " was not given; ask isPresent() first");
    }
    return requireNonNull(present);
  }
}
