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
   * Returns the messages sent, by the name of their target, after the edge function has been
   * applied and before they are combined.
   */
  Map<String, List<Object>> sent();

  /**
   * Returns the vertex's other requests as text, such as {@code add edge a b 1} or {@code wake at
   * level 3}.
   */
  List<String> requests();
}
