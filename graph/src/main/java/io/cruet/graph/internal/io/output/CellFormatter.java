package io.cruet.graph.internal.io.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How numbers and users' text are spelled in a table. */
public final class CellFormatter {
  private static final double MAX_WHOLE = 1e15;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private CellFormatter() {}

  /** Appends the shortest text that reads back as the same double. A whole number has no point. */
  public static StringBuilder appendDouble(StringBuilder text, double value) {
    if (isWhole(value)) {
      return text.append((long) value);
    }
    return text.append(NumberOutput.toString(value, true));
  }

  /** Returns whether a number is spelled with no point. Negative zero is not. */
  static boolean isWhole(double value) {
    return Double.doubleToRawLongBits((double) (long) value) == Double.doubleToRawLongBits(value)
        && Math.abs(value) < MAX_WHOLE;
  }

  /** Returns a value as a table shows it. */
  public static String show(@Nullable Object value) {
    if (value instanceof Double number) {
      return appendDouble(new StringBuilder(), number).toString();
    } else if (value != null && value.getClass().isArray()) {
      String wrapped = Arrays.deepToString(new Object[] {value});
      return wrapped.substring(1, wrapped.length() - 1);
    }
    return value == null ? "" : value.toString();
  }

  /** Appends a field, in quotes as RFC 4180 has them if it could otherwise be misread. */
  public static StringBuilder appendField(StringBuilder text, String field, char separator) {
    boolean plain =
        field.isEmpty()
            || (field.charAt(0) != '"'
                && !isBlank(field.charAt(0))
                && !isBlank(field.charAt(field.length() - 1)));
    for (int i = 0; plain && i < field.length(); i++) {
      char c = field.charAt(i);
      plain = c != separator && c != '\n' && c != '\r' && (c != '"' || separator == '\t');
    }
    return plain ? text.append(field) : appendQuoted(text, field);
  }

  public static StringBuilder appendQuoted(StringBuilder text, String field) {
    return text.append('"').append(field.replace("\"", "\"\"")).append('"');
  }

  /** Puts an apostrophe before text that a spreadsheet would run as a formula. Numbers are safe. */
  public static String harmless(String field) {
    // Text that looks as if it had been made harmless gets one more, or two names might become one.
    int apostrophes = 0;
    while (apostrophes < field.length() && field.charAt(apostrophes) == '\'') {
      apostrophes++;
    }
    String bare = field.substring(apostrophes);
    String start = bare.stripLeading();
    boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
    boolean control = bare.startsWith("\t") || bare.startsWith("\r");
    return control || (formula && !NUMBER.matcher(start).matches()) ? "'" + field : field;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == 0xA0 || c == 0xFEFF;
  }

  /** As {@link #show}, for people: a fraction is rounded to six digits. */
  public static String brief(@Nullable Object value) {
    String exact = show(value);
    String rounded =
        value instanceof Double number && number != Math.rint(number)
            ? String.format(Locale.ROOT, "%.6g", number)
            : exact;
    return rounded.length() < exact.length() ? rounded : exact;
  }
}
