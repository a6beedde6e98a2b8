package io.cruet.graph.internal.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.Separator;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Rows with quoted fields, which may hold separators and line ends, split by Commons CSV. It reads
 * bytes as Latin-1, which keeps them as they are for the decoding of names.
 */
final class QuotedRowParser {
  private final Document document;
  private final long firstLine;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final LineFields fields = new LineFields();
  private long line;
  private long sinceLastRow;

  /**
   * Where the lines that start with a quote start, among those read ahead; the parser cannot say.
   */
  private final Deque<Long> quotedLines = new ArrayDeque<>();

  QuotedRowParser(Document document, LineReader.Remainder text, Separator separator) {
    this.document = document;
    this.firstLine = text.line();
    this.line = firstLine;
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator.character())
            .setIgnoreSurroundingSpaces(true)
            .get();
    try {
      this.parser = format.parse(new Bounded(text.bytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.records = parser.iterator();
  }

  /** Moves {@link #fields} to the next row, or returns false at the end. */
  boolean next() {
    try {
      if (!records.hasNext()) {
        return false;
      }
      CSVRecord row = records.next();
      while (!quotedLines.isEmpty() && quotedLines.getFirst() < row.getCharacterPosition()) {
        quotedLines.removeFirst();
      }
      fields.set(
          row,
          line,
          !quotedLines.isEmpty() && quotedLines.getFirst() == row.getCharacterPosition());
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw document.error(
            line,
            "a quoted field does not end where it should; a quote inside one must be doubled, as in"
                + " \"a \"\"b\"\" c\"");
      }
      throw e;
    }
    line = firstLine + parser.getCurrentLineNumber();
    sinceLastRow = 0;
    return true;
  }

  LineFields fields() {
    return fields;
  }

  long nextLine() {
    return line;
  }

  /** Stops an unclosed quote from drawing the rest of the file into memory. */
  private final class Bounded extends InputStreamReader {
    private long position;
    private char previous = '\n';

    Bounded(InputStream bytes) {
      super(bytes, ISO_8859_1);
    }

    @Override
    public int read(char[] into, int at, int length) throws IOException {
      if (sinceLastRow > LineReader.MAX_LINE_BYTES) {
        throw document.error(
            line,
            "the row is longer than the limit of "
                + LineReader.MAX_LINE_BYTES
                + " bytes; a quote may be left open");
      }
      int read = super.read(into, at, length);
      sinceLastRow += read;
      for (int i = at; i < at + read; i++, position++) {
        if (into[i] == '"' && (previous == '\n' || previous == '\r')) {
          quotedLines.addLast(position);
        }
        previous = into[i];
      }
      return read;
    }
  }
}
