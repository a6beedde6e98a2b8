package io.cruet.graph.internal.storage.layout;

/**
 * Tells which names are numbers. A name is one only if printing the number gives the name back, so
 * {@code 007}, {@code +7} and {@code -0} are text.
 */
public final class NumericNames {
  private static final int MAX_DIGITS = 19;

  private NumericNames() {}

  public static boolean isCanonical(byte[] text, int from, int to) {
    boolean negative = from < to && text[from] == '-';
    int first = negative ? from + 1 : from;
    int digits = to - first;
    if (digits < 1 || digits > MAX_DIGITS || (text[first] == '0' && to - from > 1)) {
      return false;
    }
    for (int i = first; i < to; i++) {
      if (text[i] < '0' || text[i] > '9') {
        return false;
      }
    }
    // Nineteen digits fit in 64 unsigned bits, so an overflow shows as a change of sign.
    return digits < MAX_DIGITS || (parse(text, from, to) < 0) == negative;
  }

  /** Returns the value of a name for which {@link #isCanonical} holds. */
  public static long parse(byte[] text, int from, int to) {
    boolean negative = text[from] == '-';
    long value = 0;
    for (int i = negative ? from + 1 : from; i < to; i++) {
      value = value * 10 + (text[i] - '0');
    }
    return negative ? -value : value;
  }
}
