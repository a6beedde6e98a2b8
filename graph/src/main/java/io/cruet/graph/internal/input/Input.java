package io.cruet.graph.internal.input;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file or a stream to read, with the packaging that may be around its documents. */
public final class Input {
  /** What to assume of a stream, whose size is unknown. */
  private static final long STREAM_BYTES = 1 << 27;

  /** Reads one document. */
  @FunctionalInterface
  public interface Visitor {
    void visit(Document document) throws IOException;
  }

  private final String label;
  private final @Nullable Path file;
  private final InputStream stream;

  private Input(String label, @Nullable Path file, InputStream stream) {
    this.label = label;
    this.file = file;
    this.stream = stream;
  }

  public static Input of(Path file) {
    return new Input(file.toString(), file, InputStream.nullInputStream());
  }

  /** Stands for a stream, which is left open. */
  public static Input of(InputStream stream, String label) {
    return new Input(label, null, stream);
  }

  public String label() {
    return label;
  }

  /** Returns a rough guess at the size of the text. */
  public long estimatedBytes() {
    long size = size();
    return size == 0 ? STREAM_BYTES : label.endsWith(".gz") ? 4 * size : size;
  }

  public void forEachDocument(Remarks remarks, Progress progress, Visitor visitor) {
    try {
      if (file == null) {
        unpack(new Document(label, label, stream), remarks, visitor);
        return;
      }
      try (InputStream bytes = new Metered(Files.newInputStream(file), size(), progress)) {
        unpack(new Document(label, String.valueOf(file.getFileName()), bytes), remarks, visitor);
      }
    } catch (UncheckedIOException e) {
      throw explain(requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw explain(e);
    }
  }

  private static void unpack(Document document, Remarks remarks, Visitor visitor)
      throws IOException {
    if (document.startsWith(0x1F, 0x8B)) {
      remarks.note("compressed with gzip");
      try (InputStream unpacked = new GZIPInputStream(document.stream(0), 1 << 16)) {
        visitor.visit(
            new Document(
                document.label(), document.fileName().replaceFirst("\\.gz$", ""), unpacked));
      }
    } else {
      visitor.visit(document);
    }
  }

  private long size() {
    return file == null ? 0 : file.toFile().length();
  }

  private BadInputException explain(IOException e) {
    String problem;
    if (e instanceof NoSuchFileException) {
      problem = "there is no such file; check the path";
    } else if (e instanceof AccessDeniedException) {
      problem = "permission to read it was denied";
    } else if (e instanceof EOFException) {
      problem = "the compressed data is cut off; fetch or copy the file again";
    } else {
      problem = "it cannot be read: " + e.getMessage();
    }
    return new BadInputException(label + ": " + problem, e);
  }
}
