package io.cruet.api.internal;

import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the engine reads a result column: through {@code number} if its kind is {@code DOUBLE},
 * through {@code object} if it is {@code OBJECT}, and otherwise through {@code word}.
 */
public record ColumnSource(
    String name,
    Kind kind,
    LongSupplier word,
    DoubleSupplier number,
    Supplier<? extends @Nullable Object> object) {
  /** What a column's values are. */
  public enum Kind {
    LONG,
    DOUBLE,
    VERTEX,
    OBJECT
  }

  public static ColumnSource ofWords(String name, Kind kind, LongSupplier word) {
    return new ColumnSource(name, kind, word, () -> 0, word::getAsLong);
  }
}
