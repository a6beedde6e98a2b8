package io.cruet.graph.internal.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextOutputTest {
  private final TextBuffer buffer = new TextBuffer();

  private String drain() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    buffer.drainTo(out);
    return out.toString(UTF_8);
  }

  /** Checks a double, its negation and its neighbours against Jackson's spelling. */
  private void checkAround(double value) throws IOException {
    for (double each : new double[] {value, -value, Math.nextUp(value), Math.nextDown(value)}) {
      buffer.appendDouble(each);
      assertThat(drain()).isEqualTo(CellFormatter.show(each));
    }
  }

  @Test
  void doublesAtTheEdgesOfEveryRangeHaveTheirShortestSpelling() throws IOException {
    checkAround(Double.NaN);
    checkAround(Double.POSITIVE_INFINITY);
    for (int power = -1075; power <= 1024; power++) {
      checkAround(Math.scalb(1.0, power));
    }
    for (int power = -324; power <= 308; power++) {
      for (String digits : new String[] {"1", "2", "5", "9.5", "1.2345678"}) {
        checkAround(Double.parseDouble(digits + "e" + power));
      }
    }
  }

  @Test
  void randomDoublesHaveTheirShortestSpelling() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 50_000; i++) {
      checkAround(Double.longBitsToDouble(random.nextLong()));
      checkAround(random.nextDouble() * Math.pow(10, random.nextInt(-9, 20)));
      checkAround(random.nextInt(100_000) / 1000.0);
      // These have few bits after the point, so some lie halfway between two decimals.
      checkAround(Math.scalb((double) random.nextLong(1L << 53), -random.nextInt(12)));
    }
  }

  @Test
  void wholeNumbersOfEveryLengthAreSpelledInDecimal() throws IOException {
    for (int power = 0; power < 64; power++) {
      for (long base : new long[] {1L << power, (long) Math.pow(10, power)}) {
        for (long value : new long[] {base - 1, base, base + 1, -base}) {
          buffer.appendLong(value);
          assertThat(drain()).isEqualTo(Long.toString(value));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 24, 25, 1000})
  void piecesAreWrittenInOrder(int count) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ThreadPool pool = new ThreadPool(3)) {
      ParallelTextWriter.write(
          out, count, pool, Progress.NONE, (thread, piece, text) -> text.append("é" + piece));
    }
    assertThat(out.toString(UTF_8))
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> "é" + i).collect(Collectors.joining()));
  }

  @Test
  void aFailedWriteReachesTheCaller() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    try (ThreadPool pool = new ThreadPool(2)) {
      assertThatThrownBy(
              () ->
                  ParallelTextWriter.write(
                      closed, 100, pool, Progress.NONE, (thread, piece, text) -> text.append('x')))
          .isInstanceOf(IOException.class);
    }
  }
}
