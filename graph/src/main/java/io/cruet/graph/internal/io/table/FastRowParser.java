package io.cruet.graph.internal.io.table;

import io.cruet.graph.internal.io.text.LineBlock;

/** A fast path for the commonest kind of row in a table. */
interface FastRowParser {
  /**
   * A call takes this many rows. The JIT compiler then compiles the loop once, as a whole method,
   * and not first for the call that is running and again for later ones.
   */
  int ROWS_A_CALL = 32;

  /**
   * Adds the edges of the block's next rows, as far as they are of this kind, and counts them. It
   * stops after {@link #ROWS_A_CALL}.
   */
  int parseRows(LineBlock block);

  /** Returns the start of the next line if a line ends at a place, and else -1. */
  static int afterLineEnd(byte[] text, int at) {
    return text[at] == '\n'
        ? at + 1
        : text[at] != '\r' ? -1 : text[at + 1] == '\n' ? at + 2 : at + 1;
  }
}
