package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineFields;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.Separator;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.util.function.IntFunction;

/** One thread's reader of a table's rows, however they have been split. */
@FunctionalInterface
interface RowConsumer {
  void decode(LineFields row);

  /** Reads a block of lines that hold no quoted separator. */
  default void parse(LineBlock block, Separator separator) {
    LineFields row = new LineFields();
    while (block.nextLine()) {
      decode(row.split(block, separator));
    }
  }

  /**
   * Reads the remaining lines: plain ones in parallel, and from the first quote on through Commons
   * CSV.
   */
  static void parse(
      Document document,
      LineReader lines,
      Separator separator,
      ThreadPool pool,
      IntFunction<? extends RowConsumer> ofThread) {
    IntFunction<LineReader.BlockParser> parsers =
        thread -> {
          RowConsumer rows = ofThread.apply(thread);
          return block -> rows.parse(block, separator);
        };
    if (separator == Separator.BLANKS) {
      lines.parseInParallel(pool, parsers);
      return;
    }
    lines
        .parseUpToQuote(pool, parsers)
        .ifPresent(
            rest -> {
              RowConsumer rows = ofThread.apply(0);
              for (QuotedRowParser quoted = new QuotedRowParser(document, rest, separator);
                  quoted.next(); ) {
                rows.decode(quoted.fields());
              }
            });
  }
}
