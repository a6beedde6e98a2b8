package io.cruet.worker.internal.exchange;

import io.cruet.store.Batch;
import io.cruet.store.Mapping;
import java.util.ArrayList;
import java.util.List;

/**
 * A range of a row that is fetched ahead, in pieces. A reader waits only for the piece that it
 * needs, so early messages are combined, and early partitions run, while the rest arrives.
 */
final class RowPrefetch {
  private static final int PIECE_WORDS = 1 << 15;

  private final Mapping<long[]> row;
  private final List<long[]> pieces = new ArrayList<>();
  private final List<Batch> arrivals = new ArrayList<>();
  private long start;
  private long end;

  RowPrefetch(Mapping<long[]> row) {
    this.row = row;
  }

  /**
   * Starts fetching the words from one offset up to another. It fetches nothing if the transport's
   * reads are synchronous.
   */
  void start(long from, long to) {
    arrivals.forEach(Batch::await);
    start = from;
    end = from < to && row.isAsynchronous() ? to : from;
    for (int i = 0; start + (long) i * PIECE_WORDS < end; i++) {
      long offset = start + (long) i * PIECE_WORDS;
      if (i == pieces.size()) {
        pieces.add(new long[PIECE_WORDS]);
        arrivals.add(new Batch());
      }
      row.read(
          offset, pieces.get(i), 0, (int) Math.min(PIECE_WORDS, end - offset), arrivals.get(i));
    }
  }

  /** Copies words to the start of a buffer. Any number of threads may call this at once. */
  void read(long offset, long[] buffer, int length) {
    if (offset < start || offset + length > end) {
      row.read(offset, buffer, 0, length);
      return;
    }
    for (int done = 0; done < length; ) {
      int piece = (int) ((offset + done - start) / PIECE_WORDS);
      int within = (int) ((offset + done - start) % PIECE_WORDS);
      int part = Math.min(length - done, PIECE_WORDS - within);
      arrivals.get(piece).await();
      System.arraycopy(pieces.get(piece), within, buffer, done, part);
      done += part;
    }
  }
}
