package io.cruet.graph.internal.io.output;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Formats a long text piece by piece on a pool's threads, and writes the pieces in order. It works
 * in rounds: one thread first writes the pieces of the last round, while the others format those of
 * this one. The stream is used by one thread at a time.
 */
public final class ParallelTextWriter {
  private static final int PIECES_A_THREAD = 8;

  /** Appends one piece. Any thread may call it. */
  @FunctionalInterface
  public interface Pieces {
    void append(int thread, int piece, TextBuffer text);
  }

  private final OutputStream out;
  private final Pieces pieces;

  /** Room for two rounds. A piece's place is its number modulo the length. */
  private final TextBuffer[] buffers;

  private int written;
  private @Nullable IOException failure;

  private ParallelTextWriter(OutputStream out, Pieces pieces, int roundSize) {
    this.out = out;
    this.pieces = pieces;
    this.buffers = new TextBuffer[2 * roundSize];
  }

  public static void write(
      OutputStream out, int count, ThreadPool pool, Progress progress, Pieces pieces)
      throws IOException {
    int roundSize = PIECES_A_THREAD * pool.size();
    ParallelTextWriter writer = new ParallelTextWriter(out, pieces, roundSize);
    for (int first = 0; first < count; first += roundSize) {
      int end = Math.min(count, first + roundSize);
      writer.runRound(first, end, pool);
      progress.report("Writing", end, count);
    }
    writer.writeUpTo(count);
  }

  private void runRound(int first, int end, ThreadPool pool) throws IOException {
    AtomicInteger next = new AtomicInteger(first);
    pool.forEach(
        Math.min(pool.size(), end - written),
        (thread, share) -> {
          try {
            if (share == 0) {
              writeUpTo(first);
            }
            for (int piece = next.getAndIncrement(); piece < end; piece = next.getAndIncrement()) {
              format(thread, piece);
            }
          } catch (IOException e) {
            failure = e;
          }
        });
    if (failure != null) {
      throw failure;
    }
  }

  private void format(int thread, int piece) {
    int at = piece % buffers.length;
    if (piece < buffers.length) {
      buffers[at] = new TextBuffer();
    }
    pieces.append(thread, piece, buffers[at]);
  }

  private void writeUpTo(int end) throws IOException {
    for (; written < end; written++) {
      buffers[written % buffers.length].drainTo(out);
    }
  }
}
