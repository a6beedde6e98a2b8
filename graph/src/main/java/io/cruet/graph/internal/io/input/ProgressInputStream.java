package io.cruet.graph.internal.io.input;

import io.cruet.graph.Progress;
import java.io.IOException;
import java.io.InputStream;

/** A file's stream that counts what has been read of it, and reports that as progress. */
final class ProgressInputStream extends InputStream {
  private final InputStream in;
  private final long before;
  private final long total;
  private final Progress progress;
  private long count;

  /**
   * Takes ownership of a stream that starts {@code before} bytes into an input of {@code total}
   * bytes.
   */
  ProgressInputStream(InputStream in, long before, long total, Progress progress) {
    this.in = in;
    this.before = before;
    this.total = total;
    this.progress = progress;
  }

  long count() {
    return count;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    count += next < 0 ? 0 : 1;
    return next;
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    int read = in.read(into, at, length);
    count += Math.max(0, read);
    progress.report("Reading", before + count, total);
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
