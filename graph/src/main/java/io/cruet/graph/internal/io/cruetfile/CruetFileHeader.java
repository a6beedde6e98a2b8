package io.cruet.graph.internal.io.cruetfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.storage.layout.Adjacency;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.VertexNames;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.ElementType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code .cruet} file holds, which fixes the arrays that follow. It is UTF-8, with tabs
 * between fields:
 *
 * <pre>
 * graph     BYTES-OF-TEXT-NAMES  HEADER-WORD...     unless the file holds properties alone
 * property  NAME  TYPE  vertices|edges  BYTES-OF-TEXT
 * </pre>
 */
record CruetFileHeader(@Nullable GraphHeader header, long nameBytes, List<Column> columns) {
  record Column(PropertyInfo info, long textBytes) {}

  /** One of a graph's regions. */
  record Part<A>(String region, ElementType<A> type, long length) {}

  /** Returns the regions in file order. In-edges are not stored, except for their offsets. */
  List<Part<?>> parts() {
    List<Part<?>> parts = new ArrayList<>();
    if (header == null) {
      return parts;
    }
    long vertices = header.vertices();
    parts.add(
        new Part<>(
            VertexNames.WORDS, ElementType.LONG, header.numericNames() ? vertices : vertices + 1));
    if (!header.numericNames()) {
      parts.add(new Part<>(VertexNames.TEXT, ElementType.BYTE, nameBytes));
    }
    if (header.grouped()) {
      parts.add(new Part<>(VertexNames.RANK_OF_ID, ElementType.INT, vertices));
      parts.add(new Part<>(VertexNames.ID_OF_RANK, ElementType.INT, vertices));
    }
    if (header.directed()) {
      parts.add(
          new Part<>(Direction.IN.prefix() + Adjacency.OFFSETS, ElementType.LONG, vertices + 1));
    }
    parts.add(
        new Part<>(Direction.OUT.prefix() + Adjacency.OFFSETS, ElementType.LONG, vertices + 1));
    parts.add(
        new Part<>(Direction.OUT.prefix() + Adjacency.NEIGHBORS, ElementType.INT, header.arcs()));
    if (header.weightType() != null) {
      parts.add(
          new Part<>(
              Direction.OUT.prefix() + Adjacency.WEIGHTS,
              header.weightType().element(),
              header.arcs()));
    }
    return parts;
  }

  byte[] toBytes() {
    StringBuilder text = new StringBuilder();
    if (header != null) {
      text.append("graph\t").append(nameBytes);
      LongStream.of(header.words()).forEach(word -> text.append('\t').append(word));
      text.append('\n');
    }
    for (Column column : columns) {
      text.append(
              String.join(
                  "\t",
                  "property",
                  column.info().name(),
                  PropertyEncoding.nameOf(column.info().type()),
                  column.info().onEdges() ? "edges" : "vertices",
                  Long.toString(column.textBytes())))
          .append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** Parses a header, or throws a {@link RuntimeException} if it is malformed. */
  static CruetFileHeader parse(byte[] bytes) {
    GraphHeader header = null;
    long nameBytes = 0;
    List<Column> columns = new ArrayList<>();
    for (String line : new String(bytes, UTF_8).lines().toList()) {
      String[] cells = line.split("\t", -1);
      if (cells[0].equals("graph")) {
        nameBytes = Long.parseUnsignedLong(cells[1]);
        header = GraphHeader.of(Stream.of(cells).skip(2).mapToLong(Long::parseLong).toArray());
        Objects.checkIndex(header.vertices(), GraphHeader.MAX_VERTICES + 1L);
      } else {
        columns.add(
            new Column(
                new PropertyInfo(
                    PropertyTable.checkName(cells[1]),
                    PropertyType.valueOf(cells[2].toUpperCase(Locale.ROOT)),
                    cells[3].equals("edges")),
                Long.parseUnsignedLong(cells[4])));
      }
    }
    return new CruetFileHeader(header, nameBytes, columns);
  }
}
