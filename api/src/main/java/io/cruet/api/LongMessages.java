package io.cruet.api;

/**
 * A vertex's mail. It can be read once, and only during the call that it was passed to. Only Cruet
 * implements this; later releases may add methods.
 */
public interface LongMessages {
  boolean hasNext();

  /** Returns the next message, or throws {@link java.util.NoSuchElementException}. */
  long next();
}
