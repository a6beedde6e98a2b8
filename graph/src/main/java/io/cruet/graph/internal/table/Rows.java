package io.cruet.graph.internal.table;

import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Fields;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.Separator;
import java.util.function.IntFunction;

/** One thread's reader of a table's rows, however they have been split. */
@FunctionalInterface
interface Rows {
  void decode(Fields row);

  /** Reads a block of lines that hold no quoted separator. */
  default void parse(Block block, Separator separator) {
    Fields row = new Fields();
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
      Lines lines,
      Separator separator,
      Team team,
      IntFunction<? extends Rows> ofThread) {
    IntFunction<Lines.BlockParser> parsers =
        thread -> {
          Rows rows = ofThread.apply(thread);
          return block -> rows.parse(block, separator);
        };
    if (separator == Separator.BLANKS) {
      lines.parseInParallel(team, parsers);
      return;
    }
    lines
        .parseUpToQuote(team, parsers)
        .ifPresent(
            rest -> {
              Rows rows = ofThread.apply(0);
              for (QuotedRows quoted = new QuotedRows(document, rest, separator); quoted.next(); ) {
                rows.decode(quoted.fields());
              }
            });
  }
}
