package io.cruet.graph.internal.io.input;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The input of a load: a file, a folder of part files or a stream, which may be compressed or
 * archived. Each unpacked file in it is a {@link Document}.
 */
public final class GraphInput {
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

  private GraphInput(String label, @Nullable Path file, InputStream stream) {
    this.label = label;
    this.file = file;
    this.stream = stream;
  }

  public static GraphInput of(Path file) {
    return new GraphInput(file.toString(), file, InputStream.nullInputStream());
  }

  /** Creates an input that reads a stream and leaves it open. */
  public static GraphInput of(InputStream stream, String label) {
    return new GraphInput(label, null, stream);
  }

  public String label() {
    return label;
  }

  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns a rough guess at the size of the text. */
  public long estimatedBytes() {
    long size = file == null || Files.isDirectory(file) ? 0 : file.toFile().length();
    boolean packed =
        Compression.namedBy(label).isPresent() || label.endsWith(".zip") || label.endsWith(".tgz");
    return size == 0 ? STREAM_BYTES : packed ? 4 * size : size;
  }

  /**
   * Visits the single document, or each part file. {@code member}, if given, selects a file in an
   * archive or a folder.
   */
  public void forEachDocument(
      @Nullable String member, ReadDiagnostics diagnostics, Progress progress, Visitor visitor) {
    try {
      if (file == null) {
        new Unpacker(new ProgressInputStream(stream, 0, 0, progress), member, diagnostics, visitor)
            .unpack(label, label);
      } else if (Files.isDirectory(file)) {
        visitFiles(filesIn(file, member, diagnostics), null, diagnostics, progress, visitor);
      } else {
        visitFiles(List.of(file), member, diagnostics, progress, visitor);
      }
    } catch (IOException e) {
      throw explain(label, e);
    }
  }

  private static void visitFiles(
      List<Path> files,
      @Nullable String member,
      ReadDiagnostics diagnostics,
      Progress progress,
      Visitor visitor) {
    long total = files.stream().mapToLong(part -> part.toFile().length()).sum();
    long done = 0;
    for (Path part : files) {
      try (ProgressInputStream bytes =
          new ProgressInputStream(Files.newInputStream(part), done, total, progress)) {
        new Unpacker(bytes, member, diagnostics, visitor)
            .unpack(part.toString(), String.valueOf(part.getFileName()));
        done += bytes.count();
      } catch (IOException e) {
        throw explain(part.toString(), e);
      }
    }
  }

  private List<Path> filesIn(Path folder, @Nullable String member, ReadDiagnostics diagnostics)
      throws IOException {
    MemberSelector members = new MemberSelector(label, member);
    List<Path> chosen;
    try (Stream<Path> entries = Files.list(folder)) {
      chosen =
          entries
              .filter(Files::isRegularFile)
              .sorted()
              .filter(entry -> members.offer(String.valueOf(entry.getFileName())))
              .toList();
    }
    if (Files.isDirectory(folder.resolve("_temporary"))
        && !Files.exists(folder.resolve("_SUCCESS"))) {
      throw new BadInputException(
          label
              + ": it has a _temporary folder and no _SUCCESS file, so the job that writes it has"
              + " not finished");
    }
    members.conclude(diagnostics);
    return chosen;
  }

  private static BadInputException explain(String label, IOException e) {
    String problem;
    if (e instanceof NoSuchFileException) {
      problem = "there is no such file; check the path";
    } else if (e instanceof AccessDeniedException) {
      problem = "permission to read it was denied";
    } else {
      problem = "it cannot be read: " + e.getMessage();
    }
    return new BadInputException(label + ": " + problem, e);
  }
}
