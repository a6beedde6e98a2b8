package io.cruet.graph.internal.formats;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.text.CodePage;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.NameDecoder;
import io.cruet.graph.internal.text.Separator;
import io.cruet.graph.internal.text.WeightParser;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * One text document, line by line and split at blanks, with the decoders that every such format
 * needs.
 */
final class Source {
  final Document document;
  final Reading reading;
  final Lines lines;
  final CodePage codePage;
  final WeightParser weights;

  /** The current line, for the thread that calls {@link #next}. */
  final Fields fields = new Fields();

  Source(Document document, Reading reading) {
    this.document = document;
    this.reading = reading;
    this.lines = new Lines(document, reading.blockBytes());
    this.codePage = new CodePage(document, reading.options());
    this.weights = new WeightParser(document, reading.remarks());
  }

  /** Moves to the next line, blank or not. */
  boolean nextLine() {
    boolean found = lines.next();
    if (found) {
      fields.split(lines.current(), Separator.BLANKS);
    }
    return found;
  }

  /** Moves to the next line that is not blank and does not start with the mark. */
  boolean next(char commentMark) {
    while (nextLine()) {
      if (fields.count() > 0 && fields.first(0) != commentMark) {
        return true;
      }
    }
    return false;
  }

  /** Has the team share the remaining lines that are not blank. */
  void inParallel(IntFunction<Consumer<Fields>> ofThread) {
    lines.parseInParallel(
        reading.team(),
        thread -> {
          Consumer<Fields> rows = ofThread.apply(thread);
          Fields row = new Fields();
          return block -> {
            while (block.nextLine()) {
              if (row.split(block, Separator.BLANKS).count() > 0) {
                rows.accept(row);
              }
            }
          };
        });
  }

  BadInputException error(Fields row, String problem) {
    return document.error(row.line(), row.quoted() + " " + problem);
  }

  /** Reads a count in a header. */
  long count(Fields row, int index, String what) {
    if (row.isInteger(index) && row.integer(index) >= 0) {
      return row.integer(index);
    }
    throw error(
        row,
        "does not give the number of "
            + what
            + " in field "
            + (index + 1)
            + "; if the format is mistaken, use --format");
  }

  /** Reads the number of a vertex, of which the header has promised so many. */
  int vertex(Fields row, int index, long count) {
    long number = row.isInteger(index) ? row.integer(index) : 0;
    if (number < 1 || number > count) {
      throw error(
          row,
          "needs a vertex from 1 to "
              + count
              + " in field "
              + (index + 1)
              + (row.isEmpty(index) ? "" : ", not " + Quotes.of(row.string(index))));
    }
    return (int) number;
  }

  /** Checks what a header has promised against what was found. */
  void checkCount(long line, String what, long promised, long found) {
    if (found != promised) {
      throw document.error(
          line,
          "the header promises "
              + promised
              + " "
              + what
              + ", but the file holds "
              + found
              + (found < promised ? "; it may be cut off" : "; mend the header"));
    }
  }

  String text(Fields row, int index) {
    return codePage.decode(row.text(), row.from(index), row.to(index), row.line());
  }

  NameDecoder names(EdgeWriter writer, String prefix) {
    return new NameDecoder(document, codePage, writer, prefix);
  }

  /** Says how the document was understood, once all of it has been read. */
  void conclude(String description) {
    reading.remarks().note(description);
    codePage.conclude(reading.remarks());
  }
}
