package io.cruet.graph.internal.io.cruetfile;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.property.PendingColumn;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.TransferDirection;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads a {@code .cruet} file into a namespace. Threads read blocks one at a time, and then verify
 * and store them in parallel.
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public final class CruetFileReader {
  private final Document document;
  private final InputStream in;
  private final ThreadPool pool;
  private final PerThread<ByteBuffer> buffers;

  // Guarded by this.
  private long offset;
  private long claimed;

  private CruetFileReader(Document document, ThreadPool pool) {
    this.document = document;
    this.in = document.stream(0);
    this.pool = pool;
    this.buffers =
        new PerThread<>(
            pool, thread -> CruetFileBlocks.buffer(CruetFileBlocks.BYTES + Integer.BYTES));
  }

  /**
   * Returns whether a document has the magic number or the extension of a {@code .cruet} file. One
   * with only the extension is then reported as damaged.
   */
  public static boolean claims(Document document) {
    return document.fileName().endsWith(".cruet")
        || (document.startsWith(0x89) && document.textStartsWith(1, "CRUET"));
  }

  /**
   * Stores a graph, or adds properties to the one that is there. After a failure the caller must
   * clear the namespace.
   */
  public static void read(Document document, Namespace namespace, ThreadPool pool) {
    CruetFileReader reader = new CruetFileReader(document, pool);
    CruetFileHeader contents = reader.readContents();
    GraphHeader header = contents.header();
    if (header != null) {
      try (RegionGroup regions = new RegionGroup(namespace, GraphHeader.OWNER)) {
        contents.parts().forEach(part -> reader.store(part, regions));
        header.write(regions);
        regions.keep();
      }
    } else if (namespace.regions().isEmpty()) {
      throw document.error("it holds only the properties of the graph.cruet beside it");
    }
    if (!contents.columns().isEmpty()) {
      PropertyTable table = new PropertyTable(namespace, GraphHeader.read(namespace));
      table.publish(
          contents.columns().stream()
              .map(
                  column ->
                      new PendingColumn(
                          column.info(),
                          column.textBytes(),
                          (words, text) -> {
                            reader.fill(words, ElementType.LONG, table.lengthOf(column.info()));
                            reader.fill(text, ElementType.BYTE, column.textBytes());
                          }))
              .toList());
    }
    if (reader.take(new byte[1], 1) > 0) {
      throw reader.damaged("it goes on past its end, at byte " + (reader.offset - 1));
    }
  }

  private CruetFileHeader readContents() {
    ByteBuffer head = CruetFileBlocks.buffer(CruetFileBlocks.HEAD_BYTES);
    takeAll(head, CruetFileBlocks.HEAD_BYTES);
    if (head.getLong() != CruetFileBlocks.MAGIC) {
      throw damaged("it does not start as a .cruet file does");
    }
    int version = head.getInt();
    int length = head.getInt();
    if (version != CruetFileBlocks.VERSION) {
      throw document.error(
          "it has version "
              + Integer.toUnsignedString(version)
              + " of the .cruet format, and this release reads version "
              + CruetFileBlocks.VERSION
              + "; use a newer release, if the file is not damaged");
    } else if (length < 0 || length > CruetFileBlocks.BYTES) {
      throw damaged("the length at byte 12 is impossible");
    }
    ByteBuffer block = buffers.get(0);
    check(block, takeAll(block, length + Integer.BYTES), length);
    try {
      return CruetFileHeader.parse(Arrays.copyOf(block.array(), length));
    } catch (RuntimeException e) {
      throw damaged("its list of contents makes no sense");
    }
  }

  private <A> void store(CruetFileHeader.Part<A> part, RegionGroup regions) {
    Region<A> region = regions.allocate(part.region(), part.type(), part.length());
    fill(region.map(), part.type(), part.length());
    region.seal();
  }

  private <A> void fill(Mapping<A> into, ElementType<A> type, long length) {
    int most = (int) Math.min(length, CruetFileBlocks.BYTES / type.bytes());
    PerThread<A> arrays = new PerThread<>(pool, thread -> type.newArray(most));
    claimed = 0;
    pool.forEach(
        length == 0 ? 0 : Math.toIntExact((length + most - 1) / most),
        (thread, unused) -> {
          ByteBuffer block = buffers.get(thread);
          long first;
          int count;
          long start;
          synchronized (this) {
            first = claimed;
            count = (int) Math.min(most, length - first);
            claimed += count;
            start = takeAll(block, count * type.bytes() + Integer.BYTES);
          }
          check(block, start, count * type.bytes());
          ElementCopier.copy(TransferDirection.READ, block, 0, arrays.get(thread), 0, count);
          into.write(first, arrays.get(thread), 0, count);
        });
  }

  /** Reads exactly {@code length} bytes, and returns the offset in the file at which they began. */
  private long takeAll(ByteBuffer into, int length) {
    if (take(into.array(), length) < length) {
      throw document.error("it is cut off after " + offset + " bytes; copy or write it again");
    }
    return offset - length;
  }

  private int take(byte[] into, int length) {
    try {
      int read = in.readNBytes(into, 0, length);
      offset += read;
      return read;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void check(ByteBuffer block, long start, int length) {
    if (block.getInt(length) != CruetFileBlocks.checksum(start, block.array(), length)) {
      throw damaged("the checksum of the " + length + " bytes from byte " + start + " on is wrong");
    }
  }

  private BadInputException damaged(String how) {
    return document.error("it is damaged: " + how + "; copy or write it again");
  }
}
