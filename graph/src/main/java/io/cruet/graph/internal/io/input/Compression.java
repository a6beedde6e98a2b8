package io.cruet.graph.internal.io.input;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;

/** The supported compression formats. Concatenated streams are read to the end of the last one. */
public enum Compression {
  GZIP(".gz"),
  BZIP2(".bz2"),
  XZ(".xz"),
  ZSTD(".zst");

  /** Four times what {@code xz -9} needs. */
  private static final int XZ_MEMORY_KIB = 1 << 18;

  private static final int ZSTD_WINDOW_BITS = 31;

  private final String extension;

  Compression(String extension) {
    this.extension = extension;
  }

  /** Returns the compression that a file's last extension names. */
  public static Optional<Compression> namedBy(String fileName) {
    return Stream.of(values())
        .filter(kind -> fileName.toLowerCase(Locale.ROOT).endsWith(kind.extension))
        .findFirst();
  }

  /** Returns a file's name without the extension of any compression. */
  public static String strip(String fileName) {
    return fileName.substring(
        0, fileName.length() - namedBy(fileName).map(kind -> kind.extension.length()).orElse(0));
  }

  static Optional<Compression> shownBy(Document document) {
    byte[] head = document.head();
    if (document.startsWith(0x1F, 0x8B)) {
      return Optional.of(GZIP);
    } else if (document.startsWith('B', 'Z', 'h')
        && head.length > 5
        && ((head[4] == 0x31 && head[5] == 0x41) || head[4] == 0x17)) {
      return Optional.of(BZIP2);
    } else if (document.startsWith(0xFD, '7', 'z', 'X', 'Z', 0)) {
      return Optional.of(XZ);
    }
    boolean zstd =
        document.startsWith(0x28, 0xB5, 0x2F, 0xFD) || document.startsWith(0x50, 0x2A, 0x4D, 0x18);
    return zstd ? Optional.of(ZSTD) : Optional.empty();
  }

  InputStream unpack(InputStream packed) throws IOException {
    InputStream in = new BufferedInputStream(packed, 1 << 16);
    return switch (this) {
      case GZIP ->
          GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get();
      case BZIP2 -> new BZip2CompressorInputStream(in, true);
      case XZ ->
          XZCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .setMemoryLimitKiB(XZ_MEMORY_KIB)
              .get();
      case ZSTD -> new ZstdInputStreamNoFinalizer(in).setLongMax(ZSTD_WINDOW_BITS);
    };
  }

  /** Returns a stream that compresses into {@code out}. Closing it closes {@code out}. */
  public OutputStream pack(OutputStream out) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPOutputStream(out, 1 << 16);
      case BZIP2 -> new BZip2CompressorOutputStream(out);
      case XZ -> new XZCompressorOutputStream(out);
      case ZSTD -> new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
