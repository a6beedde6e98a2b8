package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.io.text.WeightParser;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** The first rows of a table as one separator would split them, without blank and comment lines. */
record TableSample(Separator separator, List<Row> rows) {
  private static final int MAX_ROWS = 200;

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
      String field = get(column);
      int first = field.startsWith("-") ? 1 : 0;
      int end = first;
      while (end < field.length() && field.charAt(end) >= '0' && field.charAt(end) <= '9') {
        end++;
      }
      return end > first && end == field.length();
    }

    boolean isNumber(int column) {
      return isInteger(column) || WeightParser.isNumber(get(column));
    }
  }

  /** Splits the text, whose first line has that number, as the real parse would. */
  static TableSample of(
      Document document, byte[] text, long firstLine, Separator separator, CommentSyntax comments) {
    List<Row> rows = new ArrayList<>();
    if (separator != Separator.BLANKS && new String(text, ISO_8859_1).contains("\"")) {
      QuotedRowParser quoted =
          new QuotedRowParser(
              document,
              new LineReader.Remainder(new ByteArrayInputStream(text), firstLine),
              separator);
      try {
        while (rows.size() < MAX_ROWS && quoted.next()) {
          add(rows, quoted.fields(), quoted.nextLine(), separator, comments);
        }
      } catch (BadInputException cutOffOrWrongSeparator) {
        // If this is the separator, the real parse will report the fault.
        return new TableSample(separator, rows);
      }
    } else {
      LineFields fields = new LineFields();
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
    return new TableSample(separator, rows);
  }

  private static void add(
      List<Row> rows,
      LineFields fields,
      long nextLine,
      Separator separator,
      CommentSyntax comments) {
    if (fields.filled() > 0 && !comments.starts(fields)) {
      comments.trim(fields, separator);
      rows.add(new Row(fields.line(), nextLine, fields.strings()));
    }
  }

  /** Returns the sample from a row on. */
  TableSample from(int row) {
    return new TableSample(separator, rows.subList(row, rows.size()));
  }

  /** Returns the fraction of rows for which something holds, or 0 if there are none. */
  double share(Predicate<Row> test) {
    int count = 0;
    for (Row row : rows) {
      count += test.test(row) ? 1 : 0;
    }
    return rows.isEmpty() ? 0 : count / (double) rows.size();
  }
}
