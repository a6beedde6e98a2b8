package io.cruet.graph.internal.io.formats;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.CodePageDetector;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.io.text.WeightParser;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Reads a text document line by line and splits each line at whitespace. It also has the decoders
 * and checks that the line-based formats share.
 */
final class LineSource {
  final Document document;
  final ReadContext context;
  final LineReader lines;
  final CodePageDetector codePageDetector;
  final WeightParser weights;

  /** The current line, for the thread that calls {@link #next}. */
  final LineFields fields = new LineFields();

  LineSource(Document document, ReadContext context) {
    this.document = document;
    this.context = context;
    this.lines = new LineReader(document, context.blockBytes());
    this.codePageDetector = new CodePageDetector(document, context.options());
    this.weights = new WeightParser(document, context.diagnostics());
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

  /** Parses the remaining non-blank lines in parallel, with one consumer for each thread. */
  void inParallel(IntFunction<Consumer<LineFields>> ofThread) {
    lines.parseInParallel(
        context.pool(),
        thread -> {
          Consumer<LineFields> rows = ofThread.apply(thread);
          LineFields row = new LineFields();
          return block -> {
            while (block.nextLine()) {
              if (row.split(block, Separator.BLANKS).count() > 0) {
                rows.accept(row);
              }
            }
          };
        });
  }

  BadInputException error(LineFields row, String problem) {
    return document.error(row.line(), row.quoted() + " " + problem);
  }

  /** Reads a count in a header. */
  long count(LineFields row, int index, String what) {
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

  /** Reads a vertex number, which must be from 1 to {@code count}. */
  int vertex(LineFields row, int index, long count) {
    long number = row.isInteger(index) ? row.integer(index) : 0;
    if (number < 1 || number > count) {
      throw error(
          row,
          "needs a vertex from 1 to "
              + count
              + " in field "
              + (index + 1)
              + (row.isEmpty(index) ? "" : ", not " + Quoting.of(row.string(index))));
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

  String text(LineFields row, int index) {
    return codePageDetector.decode(row.text(), row.from(index), row.to(index), row.line());
  }

  NameDecoder names(EdgeWriter writer, String prefix) {
    return new NameDecoder(document, codePageDetector, writer, prefix);
  }

  /** Says how the document was understood, once all of it has been read. */
  void conclude(String description) {
    context.diagnostics().note(description);
    codePageDetector.conclude(context.diagnostics());
  }
}
