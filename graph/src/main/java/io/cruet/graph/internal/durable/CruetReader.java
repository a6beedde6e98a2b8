package io.cruet.graph.internal.durable;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.Draft;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.internal.Elements;
import io.cruet.store.internal.Operation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads a {@code .cruet} file into a namespace. Threads take turns to read a block, and check and
 * store them at once.
 */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public final class CruetReader {
  private final Document document;
  private final InputStream in;
  private final Team team;
  private final PerThread<ByteBuffer> buffers;

  // Guarded by this.
  private long offset;
  private long claimed;

  private CruetReader(Document document, Team team) {
    this.document = document;
    this.in = document.stream(0);
    this.team = team;
    this.buffers = new PerThread<>(team, thread -> Blocks.buffer(Blocks.BYTES + Integer.BYTES));
  }

  /**
   * Returns whether a document is one, or is named as one and so should be refused as a damaged
   * one.
   */
  public static boolean claims(Document document) {
    return document.fileName().endsWith(".cruet")
        || (document.startsWith(0x89) && document.textStartsWith(1, "CRUET"));
  }

  /**
   * Stores a graph, or adds properties to the one that is there. After a failure the caller must
   * clear the namespace.
   */
  public static void read(Document document, Namespace namespace, Team team) {
    CruetReader reader = new CruetReader(document, team);
    Contents contents = reader.readContents();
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
                      new Draft(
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

  private Contents readContents() {
    ByteBuffer head = Blocks.buffer(Blocks.HEAD_BYTES);
    takeAll(head, Blocks.HEAD_BYTES);
    if (head.getLong() != Blocks.MAGIC) {
      throw damaged("it does not start as a .cruet file does");
    }
    int version = head.getInt();
    int length = head.getInt();
    if (version != Blocks.VERSION) {
      throw document.error(
          "it has version "
              + Integer.toUnsignedString(version)
              + " of the .cruet format, and this release reads version "
              + Blocks.VERSION
              + "; use a newer release, if the file is not damaged");
    } else if (length < 0 || length > Blocks.BYTES) {
      throw damaged("the length at byte 12 is impossible");
    }
    ByteBuffer block = buffers.get(0);
    check(block, takeAll(block, length + Integer.BYTES), length);
    try {
      return Contents.parse(Arrays.copyOf(block.array(), length));
    } catch (RuntimeException e) {
      throw damaged("its list of contents makes no sense");
    }
  }

  private <A> void store(Contents.Part<A> part, RegionGroup regions) {
    Region<A> region = regions.allocate(part.region(), part.type(), part.length());
    fill(region.map(), part.type(), part.length());
    region.seal();
  }

  private <A> void fill(Mapping<A> into, ElementType<A> type, long length) {
    int most = (int) Math.min(length, Blocks.BYTES / type.bytes());
    PerThread<A> arrays = new PerThread<>(team, thread -> type.newArray(most));
    claimed = 0;
    team.forEach(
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
          Elements.copy(Operation.READ, block, 0, arrays.get(thread), 0, count);
          into.write(first, arrays.get(thread), 0, count);
        });
  }

  /** Returns the offset in the file at which the bytes began. */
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
    if (block.getInt(length) != Blocks.checksum(start, block.array(), length)) {
      throw damaged("the checksum of the " + length + " bytes from byte " + start + " on is wrong");
    }
  }

  private BadInputException damaged(String how) {
    return document.error("it is damaged: " + how + "; copy or write it again");
  }
}
