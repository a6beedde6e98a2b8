package io.cruet.graph.internal.io.text;

/**
 * Some whole lines of a document, and a cursor over them. The byte at {@link #end} is a line feed
 * and more can be read past it, so a parser needs no bounds checks of its own.
 */
public final class LineBlock {
  static final int PADDING = 2 * Long.BYTES;

  byte[] text = new byte[PADDING];
  int end;
  boolean hasQuote;

  /** The start and the number of the next line. */
  int position;

  long line = 1;

  private int lineStart;
  private int lineEnd;

  public byte[] text() {
    return text;
  }

  public int end() {
    return end;
  }

  /** Returns where the next line starts. */
  public int position() {
    return position;
  }

  /** Returns the number of the line that was last read or skipped. */
  public long line() {
    return line - 1;
  }

  /** Moves to the next line, or returns false if there is none. */
  public boolean nextLine() {
    if (position >= end) {
      return false;
    }
    int at = position;
    while (text[at] != '\n' && text[at] != '\r') {
      at++;
    }
    lineStart = position;
    lineEnd = at;
    skipTo(at + (text[at] == '\r' && text[at + 1] == '\n' ? 2 : 1), 1);
    return true;
  }

  /** Passes over whole lines that the caller has dealt with. */
  public void skipTo(int next, int lines) {
    position = next;
    line += lines;
  }

  /** Makes the line that was just read the next one again. */
  public void unread() {
    skipTo(lineStart, -1);
  }

  public int lineStart() {
    return lineStart;
  }

  public int lineEnd() {
    return lineEnd;
  }
}
