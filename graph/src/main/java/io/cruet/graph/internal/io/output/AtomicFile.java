package io.cruet.graph.internal.io.output;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.input.Compression;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all: to a neighbour first, which then takes its place. */
public final class AtomicFile {
  /** What goes in a file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Checks that a file can be written, so that long work is not done in vain. */
  public static void check(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new BadInputException("cannot write " + file + ": it is a folder");
    } else if (!Files.isDirectory(folder)) {
      throw new BadInputException("cannot write " + file + ": there is no folder " + folder);
    } else if (Files.exists(file) ? !Files.isWritable(file) : !Files.isWritable(folder)) {
      throw new BadInputException("cannot write " + file + ": permission is denied");
    }
  }

  public static void write(Path file, Content content) {
    write(file, content, false);
  }

  private static void write(Path file, Content content, boolean durably) {
    check(file);
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or a pipe must not be replaced.
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
          content.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, content, durably);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  /** As {@link #write}, and the file then survives a power cut. */
  public static void writeDurably(Path file, Content content) {
    write(file, content, true);
  }

  /** Forces a file or a folder to the disk. */
  public static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    } catch (IOException e) {
      if (!Files.isDirectory(path)) {
        throw e; // Not every system can force a folder.
      }
    }
  }

  /** Removes what writers that were killed have left in a folder. */
  public static void removeDrafts(Path folder) throws IOException {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, ".cruet-*.tmp")) {
      for (Path draft : drafts) {
        Files.deleteIfExists(draft);
      }
    }
  }

  private static void replace(Path file, Content content, boolean durably) throws IOException {
    Path draft =
        file.resolveSibling(
            ".cruet-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    Thread cleanUp = new Thread(draft.toFile()::delete);
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW), 1 << 16)) {
        if (Files.exists(file)
            && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
        }
        content.writeTo(out);
      }
      if (durably) {
        force(draft);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      if (durably) {
        force(requireNonNull(file.toAbsolutePath().getParent()));
      }
    } finally {
      Files.deleteIfExists(draft);
      Runtime.getRuntime().removeShutdownHook(cleanUp);
    }
  }

  /** As {@link #write}, with the compression that the file's last extension names, if any. */
  public static void writePacked(Path file, Content content) {
    Optional<Compression> compression = Compression.namedBy(file.toString());
    write(
        file,
        out -> {
          try (OutputStream packed = compression.isEmpty() ? out : compression.get().pack(out)) {
            content.writeTo(packed);
          }
        });
  }

  /** Returns whether writing one file would replace the other. */
  public static boolean isSame(Path file, Path other) {
    try {
      if (Files.exists(file) && Files.exists(other)) {
        return Files.isRegularFile(file) && Files.isSameFile(file, other);
      }
      return file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot examine " + file + ": " + e.getMessage(), e);
    }
  }
}
