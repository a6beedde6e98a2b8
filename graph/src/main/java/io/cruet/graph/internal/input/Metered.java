package io.cruet.graph.internal.input;

import io.cruet.graph.Progress;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A file's stream that counts what has been read of it, and reports that as progress. */
final class Metered extends FilterInputStream {
  private final long total;
  private final Progress progress;
  private long count;

  Metered(InputStream in, long total, Progress progress) {
    super(in);
    this.total = total;
    this.progress = progress;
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
    progress.report("Reading", count, total);
    return read;
  }

  /** Answers without asking the file, which fails on a pipe. */
  @Override
  public int available() {
    return 0;
  }
}
