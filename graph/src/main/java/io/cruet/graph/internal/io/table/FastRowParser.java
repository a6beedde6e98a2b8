package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.text.LineBlock;

/** A fast path for the commonest kind of row in a table. */
interface FastRowParser {
  /**
   * Adds a row's edge and returns the start of the next line, or returns -1 if the row is of
   * another kind.
   */
  int parseRow(byte[] text, int start);

  /** Adds the edges of the block's next rows, as far as they are of this kind, and counts them. */
  default int parse(LineBlock block) {
    int at = block.position();
    int rows = 0;
    while (at < block.end()) {
      int next = parseRow(block.text(), at);
      if (next < 0) {
        break;
      }
      at = next;
      rows++;
    }
    block.skipTo(at, rows);
    return rows;
  }

  /** Returns the start of the next line if a line ends at a place, and else -1. */
  static int afterLineEnd(byte[] text, int at) {
    return text[at] == '\n'
        ? at + 1
        : text[at] != '\r' ? -1 : text[at + 1] == '\n' ? at + 2 : at + 1;
  }
}
