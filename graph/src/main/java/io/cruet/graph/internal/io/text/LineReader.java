package io.cruet.graph.internal.io.text;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A document cut at line ends into blocks. A format reads its first lines one by one, and can then
 * share the rest among a pool's threads. A line ends with LF, CRLF or CR.
 */
public final class LineReader {
  public static final int DEFAULT_BLOCK_BYTES = 1 << 18;

  /** The longest line, in bytes. */
  public static final int MAX_LINE_BYTES = 1 << 24;

  /**
   * One thread parses this many blocks before the others join it. Until the JIT compiler has
   * finished with the parser, they would only fight over its counters and take the compiler's core.
   */
  private static final int SOLO_BLOCKS = 8;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7F7F7F7F7F7F7F7FL;

  /** One thread's reader of blocks. */
  @FunctionalInterface
  public interface BlockParser {
    void parse(LineBlock block);
  }

  private final Document document;
  private InputStream in;
  private final int blockBytes;
  private final LineBlock current = new LineBlock();
  private byte[] carried = new byte[0];
  private long nextLine = 1;
  private boolean ended;

  // The state of a parallel read, guarded by this.
  private boolean stopAtQuote;
  private @Nullable LineBlock stoppedAt;
  private @Nullable BadInputException firstError;
  private long firstErrorLine = Long.MAX_VALUE;

  public LineReader(Document document, int blockBytes) {
    this.document = document;
    this.in = document.stream(0);
    this.blockBytes = blockBytes;
  }

  /** Moves {@link #current} to the next line, or returns false at the end. */
  public boolean next() {
    while (!current.nextLine()) {
      if (!fill(current, blockBytes)) {
        return false;
      }
    }
    return true;
  }

  public LineBlock current() {
    return current;
  }

  /**
   * Returns the next lines, about 64 KiB of them whatever the size of a block, and leaves them
   * unread.
   */
  public byte[] peek() {
    pushBack();
    LineBlock sample = new LineBlock();
    fill(sample, Document.HEAD_BYTES);
    in = restFrom(sample).bytes();
    restartAt(sample.line);
    return Arrays.copyOf(sample.text, sample.end);
  }

  /** Returns what is left of the current block to the stream. */
  private void pushBack() {
    in = restFrom(current).bytes();
    restartAt(current.line);
    current.text = new byte[LineBlock.PADDING];
    current.position = 0;
    current.end = 0;
  }

  private void restartAt(long line) {
    carried = new byte[0];
    nextLine = line;
    ended = false;
  }

  /**
   * Parses all remaining lines in parallel. Of several errors, it throws the earliest in the file.
   */
  public void parseInParallel(ThreadPool pool, IntFunction<BlockParser> parserOfThread) {
    BlockParser first = parserOfThread.apply(0);
    parse(current, first);
    LineBlock early = new LineBlock();
    for (int i = 0; i < SOLO_BLOCKS && claim(early); i++) {
      parse(early, first);
    }
    pool.forEach(
        pool.size(),
        (thread, unused) -> {
          LineBlock block = new LineBlock();
          BlockParser parser = parserOfThread.apply(thread);
          while (claim(block)) {
            parse(block, parser);
          }
        });
    throwFirstError();
  }

  /**
   * As {@link #parseInParallel}, but stops before the first block with a double quote, since a
   * quoted field may hide a line end. Returns that block and all that follows it, if there is one.
   */
  public Optional<Remainder> parseUpToQuote(
      ThreadPool pool, IntFunction<BlockParser> parserOfThread) {
    stopAtQuote = true;
    pushBack();
    parseInParallel(pool, parserOfThread);
    return Optional.ofNullable(stoppedAt).map(this::restFrom);
  }

  /** The unread end of a document, and the number of its first line. */
  public record Remainder(InputStream bytes, long line) {}

  private Remainder restFrom(LineBlock block) {
    InputStream unread =
        new ByteArrayInputStream(block.text, block.position, block.end - block.position);
    return new Remainder(
        new SequenceInputStream(
            unread, new SequenceInputStream(new ByteArrayInputStream(carried), in)),
        block.line);
  }

  private void parse(LineBlock block, BlockParser parser) {
    try {
      parser.parse(block);
    } catch (BadInputException e) {
      fail(e, block.line());
    }
  }

  private synchronized boolean claim(LineBlock block) {
    try {
      if (firstError != null || stoppedAt != null || !fill(block, blockBytes)) {
        return false;
      }
    } catch (BadInputException e) {
      fail(e, nextLine);
      return false;
    }
    if (stopAtQuote && block.hasQuote) {
      stoppedAt = block;
    }
    return stoppedAt == null;
  }

  private synchronized void fail(BadInputException error, long line) {
    if (line < firstErrorLine) {
      firstError = error;
      firstErrorLine = line;
    }
  }

  private synchronized void throwFirstError() {
    if (firstError != null) {
      throw firstError;
    }
  }

  /** Reads the next whole lines into a block, or returns false if there are none. */
  private boolean fill(LineBlock block, int size) {
    int length = carried.length;
    reserve(block, length + size);
    System.arraycopy(carried, 0, block.text, 0, length);
    int cut = 0;
    while (cut == 0 && !ended) {
      if (length > MAX_LINE_BYTES) {
        throw document.error(
            nextLine, "the line is longer than the limit of " + MAX_LINE_BYTES + " bytes");
      }
      int wanted = Math.max(size, Math.min(length, MAX_LINE_BYTES + 2 - length));
      reserve(block, length + wanted);
      int read = read(block.text, length, wanted);
      length += read;
      ended = read < wanted;
      cut = ended ? length : afterLastLine(block.text, length);
    }
    carried = Arrays.copyOfRange(block.text, cut, length);
    Arrays.fill(block.text, cut, cut + LineBlock.PADDING, (byte) 0);
    block.end = cut;
    block.position = 0;
    block.line = nextLine;
    nextLine += survey(block);
    block.text[cut] = '\n';
    return cut > 0;
  }

  private int read(byte[] into, int at, int length) {
    try {
      return in.readNBytes(into, at, length);
    } catch (IOException e) {
      ended = true;
      throw new UncheckedIOException(e);
    }
  }

  private static void reserve(LineBlock block, int length) {
    if (block.text.length < length + LineBlock.PADDING) {
      block.text = Arrays.copyOf(block.text, length + length / 8 + LineBlock.PADDING);
    }
  }

  /** A carriage return in the very last byte does not count, as its line feed may follow. */
  private static int afterLastLine(byte[] text, int length) {
    int at = text[length - 1] == '\r' ? length - 1 : length;
    while (at > 0 && text[at - 1] != '\n' && text[at - 1] != '\r') {
      at--;
    }
    return at;
  }

  /** Counts a block's line ends and looks for quotes, eight bytes at a time. */
  private static int survey(LineBlock block) {
    byte[] text = block.text;
    int lines = 0;
    long quotes = 0;
    for (int at = 0; at < block.end; at += Long.BYTES) {
      long word = (long) LONGS.get(text, at);
      long feedFollows = matches((long) LONGS.get(text, at + 1), '\n');
      lines += Long.bitCount(matches(word, '\n') | (matches(word, '\r') & ~feedFollows));
      quotes |= matches(word, '"');
    }
    block.hasQuote = quotes != 0;
    return lines;
  }

  /** Returns a word with the top bit set in each byte that equals the character. */
  private static long matches(long word, char character) {
    long differences = word ^ (ONES * character);
    return ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
  }
}
