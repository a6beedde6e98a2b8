package io.cruet.graph.internal.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.io.IOException;
import java.io.OutputStream;

/** Has a team format a long text, piece by piece, and writes the pieces in order. */
public final class ParallelTextWriter {
  /** Appends one piece. Any thread may call it. */
  @FunctionalInterface
  public interface Pieces {
    void append(int thread, int piece, StringBuilder text);
  }

  private ParallelTextWriter() {}

  public static void write(
      OutputStream out, int count, ThreadPool pool, Progress progress, Pieces pieces)
      throws IOException {
    PerThread<StringBuilder> builders = new PerThread<>(pool, thread -> new StringBuilder());
    byte[][] wave = new byte[8 * pool.size()][];
    for (int first = 0; first < count; first += wave.length) {
      int offset = first;
      int size = Math.min(wave.length, count - first);
      pool.forEach(
          size,
          (thread, i) -> {
            StringBuilder text = builders.get(thread);
            text.setLength(0);
            pieces.append(thread, offset + i, text);
            wave[i] = text.toString().getBytes(UTF_8);
          });
      for (int i = 0; i < size; i++) {
        out.write(wave[i]);
      }
      progress.report("Writing", (long) first + size, count);
    }
  }
}
