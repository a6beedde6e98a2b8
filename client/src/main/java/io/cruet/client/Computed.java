package io.cruet.client;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one call of {@code compute()} did. Only Cruet implements this; later releases may add
 * methods.
 */
public interface Computed {
  /** Returns the vertex's value afterwards: a Long, a Double or the program's object. */
  @Nullable Object value();

  boolean halted();

  /**
   * Returns the messages by the name of their target, after the edge function and before the
   * combiner.
   */
  Map<String, List<Object>> sent();

  /**
   * Returns its other requests in words, such as {@code add edge a b 1} or {@code wake at level 3}.
   */
  List<String> requests();
}
