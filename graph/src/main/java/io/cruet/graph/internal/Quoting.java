package io.cruet.graph.internal;

/** Quotes text from users for use in messages. */
public final class Quoting {
  private static final int MAX_QUOTED = 60;

  private Quoting() {}

  /**
   * Quotes some of the user's text for a message: on one line, short, and harmless to a terminal.
   */
  public static String of(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(MAX_QUOTED)
        .forEach(
            c -> quoted.appendCodePoint(c == '\t' ? ' ' : Character.isISOControl(c) ? '?' : c));
    return quoted
        .append(text.codePointCount(0, text.length()) > MAX_QUOTED ? "...'" : "'")
        .toString();
  }
}
