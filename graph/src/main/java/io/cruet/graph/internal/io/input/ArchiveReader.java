package io.cruet.graph.internal.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.Quoting;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a zip or a tar, one after another, with the checks that Commons Compress leaves out.
 */
final class ArchiveReader implements AutoCloseable {
  private static final int TAR_BLOCK = 512;

  private final Document document;
  private final ProgressInputStream packed;
  private final ArchiveInputStream<?> entries;
  private final CRC32 checksum = new CRC32();
  private @Nullable ArchiveEntry current;

  private ArchiveReader(Document document, boolean zip) {
    this.document = document;
    this.packed = new ProgressInputStream(document.stream(0), 0, 0, Progress.NONE);
    this.entries =
        zip
            ? new ZipArchiveInputStream(packed, "UTF-8", true, true)
            : new TarArchiveInputStream(packed, "UTF-8");
  }

  static Optional<ArchiveReader> open(Document document) {
    boolean zip = document.startsWith('P', 'K', 3, 4) || document.startsWith('P', 'K', 5, 6);
    return zip || isTar(document.head())
        ? Optional.of(new ArchiveReader(document, zip))
        : Optional.empty();
  }

  private static boolean isTar(byte[] head) {
    return head.length > 262
        && new String(head, 257, 5, ISO_8859_1).equals("ustar")
        && head[154] == 0;
  }

  /**
   * Moves to the next file and returns its name, or an empty string at the end. The previous file
   * must have been read to its end.
   */
  String next() throws IOException {
    while (true) {
      long lastEnd = packed.count();
      ArchiveEntry last = current;
      ArchiveEntry entry = entries.getNextEntry();
      // A zip that was written as a stream gives a file's checksum only now.
      if (last instanceof ZipArchiveEntry zipped
          && !zipped.isDirectory()
          && zipped.getCrc() != checksum.getValue()) {
        throw new IOException("the checksum of " + last.getName() + " is wrong");
      }
      current = entry;
      checksum.reset();
      if (entry == null) {
        if (entries instanceof TarArchiveInputStream
            && packed.count() - lastEnd < TAR_BLOCK + Math.floorMod(-lastEnd, TAR_BLOCK)) {
          throw new IOException("it has no end mark");
        }
        return "";
      } else if (!entries.canReadEntryData(entry)) {
        throw document.error(
            Quoting.of(entry.getName())
                + " is encrypted, or packed in an unusual way; unpack it first");
      } else if (isFile(entry)) {
        return entry.getName().isEmpty() ? "-" : entry.getName().replaceAll("\\p{Cc}", "?");
      }
    }
  }

  private static boolean isFile(ArchiveEntry entry) {
    return !entry.isDirectory()
        && !(entry instanceof TarArchiveEntry tar && (tar.isLink() || tar.isSymbolicLink()));
  }

  InputStream content() {
    return new CheckedInputStream(entries, checksum);
  }

  @Override
  public String toString() {
    return entries instanceof ZipArchiveInputStream ? "zip" : "tar";
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }
}
