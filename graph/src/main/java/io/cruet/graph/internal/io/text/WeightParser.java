package io.cruet.graph.internal.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.storage.layout.NumericNames;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads weights as people write them. Threads may share it. */
public final class WeightParser {
  /** Stands for a decimal mark that nothing has settled. */
  public static final char UNKNOWN = 0;

  private static final int MAX_LENGTH = 400;
  private static final long MAX_EXACT_INTEGER = 1L << 53;

  /** Such as 1,234 or 1.234: either a fraction, or a thousand and more. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([, '\u00A0\u202F\u2019]\\d{3})++(\\.\\d*+)?");

  private final Document document;
  private final ReadDiagnostics diagnostics;
  private final char mark;
  private final char likelyMark;
  private final String remedy;
  private volatile long roundedLine = Long.MAX_VALUE;

  /** Makes a parser for a format whose decimal mark is a point. */
  public WeightParser(Document document, ReadDiagnostics diagnostics) {
    this(document, diagnostics, UNKNOWN, '.', "");
  }

  /**
   * Makes a parser.
   *
   * @param mark the decimal mark, or {@link #UNKNOWN} to accept each where it can only be that
   * @param likelyMark the mark that is trusted even where it might be grouping thousands
   * @param remedy what to add to the message about a weight that is no number
   */
  public WeightParser(
      Document document, ReadDiagnostics diagnostics, char mark, char likelyMark, String remedy) {
    this.document = document;
    this.diagnostics = diagnostics;
    this.mark = mark;
    this.likelyMark = mark == UNKNOWN ? likelyMark : mark;
    this.remedy = remedy;
  }

  /** Returns the decimal mark that a number proves its file to use, or {@link #UNKNOWN}. */
  public static char markShownBy(String number) {
    if (number.length() > MAX_LENGTH || AMBIGUOUS.matcher(number).matches()) {
      return UNKNOWN;
    }
    boolean withPoint = normalize(number, '.') != null;
    boolean withComma = normalize(number, ',') != null;
    return withPoint == withComma ? UNKNOWN : withPoint ? '.' : ',';
  }

  /** Returns whether the text is a number with one decimal mark or the other. */
  public static boolean isNumber(String text) {
    return normalize(text, '.') != null || normalize(text, ',') != null;
  }

  public double parse(LineFields fields, int index) {
    byte[] text = fields.text();
    int from = fields.from(index);
    int to = fields.to(index);
    if (NumericNames.isCanonical(text, from, to)) {
      return exactly(NumericNames.parse(text, from, to), fields.line());
    }
    if (likelyMark == '.' && to - from <= MAX_LENGTH && hasPlainCharacters(text, from, to)) {
      try {
        return finite(JavaDoubleParser.parseDouble(text, from, to - from), fields.line());
      } catch (NumberFormatException e) {
        return parse(fields.string(index), fields.line());
      }
    }
    return parse(fields.string(index), fields.line());
  }

  public double parse(String text, long line) {
    char used = mark;
    if (used == UNKNOWN) {
      if (AMBIGUOUS.matcher(text).matches() && text.indexOf(likelyMark) < 0) {
        throw document.error(
            line,
            "the weight "
                + Quoting.of(text)
                + " may be a fraction or a number of thousands; give the decimal mark with"
                + " --decimal . or --decimal ,");
      }
      char shown = markShownBy(text);
      used = shown == UNKNOWN ? likelyMark : shown;
    }
    String plain = normalize(text, used);
    if (plain == null) {
      String why =
          isNumber(text)
              ? " does not have the decimal mark '" + used + "'; mend it, or use --decimal"
              : " is not a finite number" + remedy;
      throw document.error(line, "the weight " + Quoting.of(text) + why);
    }
    return finite(JavaDoubleParser.parseDouble(plain), line);
  }

  /** Returns the number as Java writes it, or null if it is none with that decimal mark. */
  private static @Nullable String normalize(String number, char mark) {
    if (number.length() > MAX_LENGTH) {
      return null;
    }
    String text = number.replace('\u2212', '-'); // the minus sign
    if (mark == ',') {
      text = text.replace('.', '\0').replace(',', '.').replace('\0', ',');
    }
    if (GROUPED.matcher(text).matches()) {
      return text.replaceAll("[^-+.0-9]", "");
    }
    return PLAIN.matcher(text).matches() ? text : null;
  }

  /** Rules out what Java would take for a number and a user would not, such as 1f or 0x1p3. */
  private static boolean hasPlainCharacters(byte[] text, int from, int to) {
    for (int i = from; i < to; i++) {
      byte b = text[i];
      if ((b < '0' || b > '9') && b != '.' && b != '-' && b != '+' && b != 'e' && b != 'E') {
        return false;
      }
    }
    return true;
  }

  private double exactly(long whole, long line) {
    double weight = (double) whole;
    if ((whole > MAX_EXACT_INTEGER || whole < -MAX_EXACT_INTEGER)
        && (long) weight != whole
        && line < roundedLine) {
      roundedLine = line;
      diagnostics.warn(
          "rounded",
          document,
          line,
          "the weight " + whole + " has more digits than a double holds, and is rounded");
    }
    return weight;
  }

  private double finite(double weight, long line) {
    if (Double.isInfinite(weight)) {
      throw document.error(line, "the weight is too large: the limit is " + Double.MAX_VALUE);
    }
    return weight;
  }
}
