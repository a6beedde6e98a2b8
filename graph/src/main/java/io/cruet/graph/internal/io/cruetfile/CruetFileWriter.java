package io.cruet.graph.internal.io.cruetfile;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.graph.internal.storage.property.StoredColumn;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.TransferDirection;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Writes a {@code .cruet} file, which is a graph's arrays as the store holds them. */
@SuppressWarnings("ByteBufferBackingArray") // Its buffers are whole arrays.
public final class CruetFileWriter {
  /** What a file is to hold. */
  public enum Extent {
    ALL,
    STRUCTURE,
    PROPERTIES
  }

  private final OutputStream out;
  private final ByteBuffer block = CruetFileBlocks.buffer(CruetFileBlocks.BYTES + Integer.BYTES);
  private final Progress progress;
  private long offset = CruetFileBlocks.HEAD_BYTES;

  private CruetFileWriter(OutputStream out, Progress progress) {
    this.out = out;
    this.progress = progress;
  }

  public static void write(Namespace graph, Extent extent, OutputStream out, Progress progress)
      throws IOException {
    GraphHeader header = GraphHeader.read(graph);
    CruetFileWriter writer = new CruetFileWriter(out, progress);
    try (PropertyTable table = new PropertyTable(graph, header);
        PropertySnapshot snapshot = table.current()) {
      List<StoredColumn> columns = extent == Extent.STRUCTURE ? List.of() : snapshot.columns();
      CruetFileHeader contents =
          new CruetFileHeader(
              extent == Extent.PROPERTIES ? null : header,
              nameBytes(graph, header),
              columns.stream()
                  .map(column -> new CruetFileHeader.Column(column.info(), column.text().length()))
                  .toList());
      byte[] first = contents.toBytes();
      out.write(
          CruetFileBlocks.buffer(CruetFileBlocks.HEAD_BYTES)
              .putLong(CruetFileBlocks.MAGIC)
              .putInt(CruetFileBlocks.VERSION)
              .putInt(first.length)
              .array());
      writer.block.put(0, first);
      writer.finishBlock(first.length);
      for (CruetFileHeader.Part<?> part : contents.parts()) {
        try (Region<?> region = graph.open(part.region(), part.type())) {
          writer.copy(region, part.length());
        }
      }
      for (StoredColumn column : columns) {
        writer.copy(column.words(), column.words().length());
        writer.copy(column.text(), column.text().length());
      }
    }
  }

  private static long nameBytes(Namespace graph, GraphHeader header) {
    if (header.numericNames()) {
      return 0;
    }
    try (Region<byte[]> text = graph.open(VertexNames.TEXT, ElementType.BYTE)) {
      return text.length();
    }
  }

  private <A> void copy(Region<A> region, long length) throws IOException {
    Mapping<A> mapping = region.map();
    int most = (int) Math.min(length, CruetFileBlocks.BYTES / region.type().bytes());
    A elements = region.type().newArray(most);
    for (long at = 0; at < length; at += most) {
      int count = (int) Math.min(most, length - at);
      mapping.read(at, elements, 0, count);
      ElementCopier.copy(TransferDirection.WRITE, block, 0, elements, 0, count);
      finishBlock(count * region.type().bytes());
    }
  }

  private void finishBlock(int length) throws IOException {
    block.putInt(length, CruetFileBlocks.checksum(offset, block.array(), length));
    out.write(block.array(), 0, length + Integer.BYTES);
    offset += length + Integer.BYTES;
    progress.report("Writing", offset, 0);
  }
}
