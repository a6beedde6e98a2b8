package io.cruet.graph;

/**
 * A file, an option or a parameter is wrong. The message gives the cause, the place and, where
 * there is one, the remedy.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
