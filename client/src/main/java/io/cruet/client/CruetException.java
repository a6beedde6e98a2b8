package io.cruet.client;

import org.jspecify.annotations.Nullable;

/**
 * A job or a load failed for a reason other than wrong input: a program threw, or memory ran out.
 */
public final class CruetException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public CruetException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
