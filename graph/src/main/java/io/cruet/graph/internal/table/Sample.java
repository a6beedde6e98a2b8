package io.cruet.graph.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.Separator;
import io.cruet.graph.internal.text.WeightParser;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The first rows of a table as one separator would split them, without blank and comment lines. */
record Sample(Separator separator, List<Row> rows) {
  private static final int MAX_ROWS = 200;
  private static final Pattern DIGITS = Pattern.compile("-?\\d+");

  /** One row, which starts on {@code line} and ends just before {@code nextLine}. */
  record Row(long line, long nextLine, List<String> fields) {
    String get(int column) {
      return column < fields.size() ? fields.get(column) : "";
    }

    int filled() {
      int filled = fields.size();
      while (filled > 0 && fields.get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }

    boolean isInteger(int column) {
      return DIGITS.matcher(get(column)).matches();
    }

    boolean isNumber(int column) {
      return isInteger(column) || WeightParser.isNumber(get(column));
    }
  }

  /** Splits the text, whose first line has that number, as the real parse would. */
  static Sample of(
      Document document, byte[] text, long firstLine, Separator separator, Comments comments) {
    List<Row> rows = new ArrayList<>();
    if (separator != Separator.BLANKS && new String(text, ISO_8859_1).contains("\"")) {
      QuotedRows quoted =
          new QuotedRows(
              document, new Lines.Rest(new ByteArrayInputStream(text), firstLine), separator);
      try {
        while (rows.size() < MAX_ROWS && quoted.next()) {
          add(rows, quoted.fields(), quoted.nextLine(), separator, comments);
        }
      } catch (BadInputException cutOffOrWrongSeparator) {
        // If this is the separator, the real parse will report the fault.
        return new Sample(separator, rows);
      }
    } else {
      Fields fields = new Fields();
      Iterator<String> lines = new String(text, ISO_8859_1).lines().iterator();
      for (long line = firstLine; rows.size() < MAX_ROWS && lines.hasNext(); line++) {
        byte[] bytes = lines.next().getBytes(ISO_8859_1);
        add(
            rows,
            fields.split(bytes, 0, bytes.length, separator, line),
            line + 1,
            separator,
            comments);
      }
    }
    return new Sample(separator, rows);
  }

  private static void add(
      List<Row> rows, Fields fields, long nextLine, Separator separator, Comments comments) {
    if (fields.filled() > 0 && !comments.starts(fields)) {
      comments.trim(fields, separator);
      rows.add(new Row(fields.line(), nextLine, fields.strings()));
    }
  }

  /** Returns the sample from a row on. */
  Sample from(int row) {
    return new Sample(separator, rows.subList(row, rows.size()));
  }

  /** Returns the fraction of rows for which something holds, or 0 if there are none. */
  double share(Predicate<Row> test) {
    return rows.isEmpty() ? 0 : rows.stream().filter(test).count() / (double) rows.size();
  }
}
