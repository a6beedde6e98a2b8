package io.cruet.graph.internal.io.input;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.apache.commons.compress.MemoryLimitException;
import org.jspecify.annotations.Nullable;

/**
 * Removes the layers of compression and archiving from one file, detecting each from its content.
 */
final class Unpacker {
  static final int MAX_LAYERS = 5;

  /**
   * Each layer may unpack to this many bytes, and {@link #MAX_RATIO} more for each byte of the
   * file.
   */
  static final long FREE_BYTES = 1 << 26;

  /** Real graphs shrink 3 to 100 times, and gzip shrinks a run of one line 1,000 times. */
  static final int MAX_RATIO = 250;

  private final ProgressInputStream file;
  private final ReadDiagnostics diagnostics;
  private final GraphInput.Visitor visitor;

  /** The member that is wanted, until an archive has been opened. */
  private @Nullable String member;

  Unpacker(
      ProgressInputStream file,
      @Nullable String member,
      ReadDiagnostics diagnostics,
      GraphInput.Visitor visitor) {
    this.file = file;
    this.member = member;
    this.diagnostics = diagnostics;
    this.visitor = visitor;
  }

  void unpack(String label, String fileName) throws IOException {
    try {
      unpack(new Document(label, fileName, file), 0);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private void unpack(Document document, int layers) throws IOException {
    // The first id of a binary edge file could look like any magic number.
    boolean bare = BinaryEdgeDetector.wordsPerEdge(document.head()) > 0;
    Optional<Compression> compression = bare ? Optional.empty() : Compression.shownBy(document);
    Optional<ArchiveReader> archive = bare ? Optional.empty() : ArchiveReader.open(document);
    if (layers == MAX_LAYERS && (compression.isPresent() || archive.isPresent())) {
      throw document.error(
          "it is packed in more than the limit of " + MAX_LAYERS + " layers; unpack it first");
    } else if (compression.isPresent()) {
      decompress(document, compression.get(), layers);
    } else if (archive.isPresent()) {
      extract(document, archive.get(), layers);
    } else if (member != null) {
      throw document.error("--member names a file in an archive, and this is not a zip or a tar");
    } else {
      visitor.visit(document);
    }
  }

  private void decompress(Document packed, Compression compression, int layers) throws IOException {
    diagnostics.note("compressed with " + compression);
    Layer layer = new Layer(packed, compression + " data");
    try (InputStream raw = layer.guard(() -> compression.unpack(packed.stream(0)))) {
      InputStream bytes = layer.over(raw);
      unpack(new Document(packed.label(), Compression.strip(packed.fileName()), bytes), layers + 1);
      bytes.transferTo(OutputStream.nullOutputStream()); // The checksum comes last.
    }
  }

  /**
   * Reads the graph from an archive. A streamed archive cannot be listed in advance, so the first
   * likely member is read at once, and its errors are reported only when it is known to be the only
   * candidate.
   */
  private void extract(Document packed, ArchiveReader archive, int layers) throws IOException {
    MemberSelector members = new MemberSelector(packed.label(), member);
    member = null;
    Layer layer = new Layer(packed, archive + " archive");
    BadInputException fault = null;
    try (archive) {
      for (String name = layer.guard(archive::next);
          !name.isEmpty();
          name = layer.guard(archive::next)) {
        InputStream bytes = layer.over(archive.content());
        if (members.offer(name) && fault == null) {
          try {
            unpack(
                new Document(packed.label() + ":" + name, MemberSelector.baseName(name), bytes),
                layers + 1);
          } catch (BadInputException e) {
            fault = e;
          }
        }
        bytes.transferTo(OutputStream.nullOutputStream());
      }
    }
    members.conclude(diagnostics);
    if (fault != null) {
      throw fault;
    }
  }

  private interface Step<T> {
    T take() throws IOException;
  }

  /**
   * Enforces the size limit on one layer of packing, and turns its failures into clear errors.
   * After a failure, every later read throws the same error.
   */
  private final class Layer {
    private final Document packed;
    private final String what;
    private long unpacked;
    private @Nullable BadInputException failure;

    Layer(Document packed, String what) {
      this.packed = packed;
      this.what = what;
    }

    <T> T guard(Step<T> step) {
      if (failure == null && unpacked > FREE_BYTES + MAX_RATIO * file.count()) {
        failure =
            packed.error(
                "it unpacks to more than "
                    + MAX_RATIO
                    + " times its size, which is the limit; if it is a real graph, unpack it"
                    + " first");
      }
      try {
        if (failure == null) {
          return step.take();
        }
      } catch (BadInputException below) {
        failure = below;
      } catch (MemoryLimitException e) {
        failure =
            packed.error(
                "the "
                    + what
                    + " needs more memory to unpack than the limit allows; unpack it first");
      } catch (IOException | RuntimeException e) {
        String reason =
            e.getMessage() == null ? "" : " (" + e.getMessage().replaceAll("\\p{Cc}", "?") + ")";
        failure =
            packed.error(
                "the "
                    + what
                    + " is cut off or damaged"
                    + reason
                    + "; fetch or copy the file again");
      }
      throw requireNonNull(failure);
    }

    InputStream over(InputStream raw) {
      return new InputStream() {
        @Override
        public int read() {
          byte[] one = new byte[1];
          return read(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int at, int length) {
          int read = guard(() -> raw.read(into, at, length));
          unpacked += Math.max(0, read);
          return read;
        }
      };
    }
  }
}
