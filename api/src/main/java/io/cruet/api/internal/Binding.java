package io.cruet.api.internal;

import org.jspecify.annotations.Nullable;

/**
 * How a field is tied to the graph's properties.
 *
 * @param from the property that gives its first values
 * @param savedAs the property that its last values become
 */
public record Binding(Kind kind, @Nullable String from, @Nullable String savedAs) {
  /** What the field holds, and where. */
  public enum Kind {
    LONG,
    DOUBLE,
    EDGE,
    OBJECT
  }

  public static Binding none(Kind kind) {
    return new Binding(kind, null, null);
  }
}
