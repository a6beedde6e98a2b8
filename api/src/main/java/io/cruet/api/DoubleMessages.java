package io.cruet.api;

/**
 * A vertex's messages. They can be read once, and only during the call that they were passed to.
 * Only Cruet implements this; later releases may add methods.
 */
public interface DoubleMessages {
  boolean hasNext();

  /** Returns the next message, or throws {@link java.util.NoSuchElementException}. */
  double next();
}
