package io.cruet.graph.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.layout.NumericNames;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The fields of one line, as places in a byte array. One thread uses it for line after line. */
public final class LineFields {
  private byte[] text = new byte[0];
  private byte[] copies = new byte[0];
  private int[] bounds = new int[16];
  private int count;
  private long line;
  private boolean firstQuoted;

  /** Splits a block's current line. See {@link #split(byte[], int, int, Separator, long)}. */
  public LineFields split(LineBlock block, Separator separator) {
    return split(block.text(), block.lineStart(), block.lineEnd(), separator, block.line());
  }

  /**
   * Splits a line and trims the fields. Between blanks, a field in double quotes may hold blanks;
   * with other separators, quotes are a matter for the CSV parser.
   */
  public LineFields split(byte[] text, int from, int to, Separator separator, long line) {
    if (this.text != text) { // Storing a reference is dear when threads do it for every line.
      this.text = text;
    }
    this.line = line;
    count = 0;
    firstQuoted = false;
    if (separator == Separator.BLANKS) {
      splitAtBlanks(from, to);
    } else {
      splitAt((byte) separator.character(), from, to);
    }
    return this;
  }

  /** Takes fields that another parser has split, in which each character stands for one byte. */
  public LineFields set(Iterable<String> values, long line, boolean firstQuoted) {
    this.line = line;
    this.firstQuoted = firstQuoted;
    count = 0;
    int at = 0;
    for (String value : values) {
      if (at + value.length() > copies.length) {
        copies = Arrays.copyOf(copies, 2 * (at + value.length()));
      }
      for (int i = 0; i < value.length(); i++) {
        copies[at + i] = (byte) value.charAt(i);
      }
      add(at, at + value.length());
      at += value.length();
    }
    text = copies;
    return this;
  }

  private void splitAt(byte separator, int from, int to) {
    for (int start = from; start <= to; ) {
      int end = start;
      while (end < to && text[end] != separator) {
        end++;
      }
      int first = skipBlanks(start, end);
      add(first, trimEnd(first, end));
      start = end + 1;
    }
  }

  private void splitAtBlanks(int from, int to) {
    // Once a quote finds no partner, none after it can. Looking again would take quadratic time.
    boolean partners = true;
    for (int at = skipBlanks(from, to); at < to; at = skipBlanks(at, to)) {
      int close = -1;
      if (partners && text[at] == '"') {
        close = closingQuote(at + 1, to);
        partners = close >= 0;
      }
      int start = at;
      if (close >= 0) {
        firstQuoted |= count == 0;
        add(start + 1, close);
        at = close + 1;
      } else {
        while (at < to && !isBlank(text[at])) {
          at++;
        }
        add(start, trimEnd(start, at));
      }
    }
  }

  private int closingQuote(int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] == '"' && (at + 1 == to || isBlank(text[at + 1]))) {
        return at;
      }
    }
    return -1;
  }

  /** Skips spaces, tabs and no-break spaces, and the marks that joining files leaves behind. */
  private int skipBlanks(int from, int to) {
    int at = from;
    while (at < to) {
      if (isBlank(text[at]) || text[at] == 0x1A) {
        at++;
      } else if (text[at] >= 0) {
        break;
      } else if (at + 1 < to && text[at] == (byte) 0xC2 && text[at + 1] == (byte) 0xA0) {
        at += 2;
      } else if (at + 2 < to
          && text[at] == (byte) 0xEF
          && text[at + 1] == (byte) 0xBB
          && text[at + 2] == (byte) 0xBF) {
        at += 3;
      } else {
        break;
      }
    }
    return at;
  }

  private int trimEnd(int from, int to) {
    int at = to;
    while (at > from) {
      if (isBlank(text[at - 1]) || text[at - 1] == 0x1A) {
        at--;
      } else if (text[at - 1] == (byte) 0xA0 && at - 2 >= from && text[at - 2] == (byte) 0xC2) {
        at -= 2;
      } else {
        break;
      }
    }
    return at;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  private void add(int from, int to) {
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = from;
    bounds[2 * count + 1] = to;
    count++;
  }

  public long line() {
    return line;
  }

  public int count() {
    return count;
  }

  /** Returns the number of fields up to the last that is not empty. */
  public int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** Forgets all but the first fields. */
  public void truncate(int kept) {
    count = kept;
  }

  public byte[] text() {
    return text;
  }

  public int from(int index) {
    return bounds[2 * index];
  }

  public int to(int index) {
    return bounds[2 * index + 1];
  }

  /** Returns whether a field is empty, or the line too short to have it. */
  public boolean isEmpty(int index) {
    return index >= count || from(index) == to(index);
  }

  /** Returns a field's first byte, or 0 if it has none. */
  public int first(int index) {
    return isEmpty(index) ? 0 : text[from(index)];
  }

  public boolean isInteger(int index) {
    return index < count && NumericNames.isCanonical(text, from(index), to(index));
  }

  /** Returns the value of a field for which {@link #isInteger} holds. */
  public long integer(int index) {
    return NumericNames.parse(text, from(index), to(index));
  }

  /** Returns a field for matching keywords and for messages. Names need a {@link NameDecoder}. */
  public String string(int index) {
    return index >= count ? "" : new String(text, from(index), to(index) - from(index), UTF_8);
  }

  public List<String> strings() {
    return IntStream.range(0, count).mapToObj(this::string).toList();
  }

  /** Returns whether the first field stood in quotes, and so starts no comment. */
  public boolean firstQuoted() {
    return firstQuoted;
  }

  /** Returns the first fields, quoted for a message. */
  public String quoted() {
    return Quoting.of(
        IntStream.range(0, Math.min(count, 40))
            .mapToObj(this::string)
            .collect(Collectors.joining(" ")));
  }
}
