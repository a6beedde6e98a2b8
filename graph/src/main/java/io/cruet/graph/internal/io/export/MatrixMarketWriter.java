package io.cruet.graph.internal.io.export;

import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.io.text.MetadataComments;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import java.io.IOException;

/**
 * Writes Matrix Market. Rows follow the order of the names, which go in comments unless they are 1,
 * 2, 3 and so on.
 */
final class MatrixMarketWriter {
  private MatrixMarketWriter() {}

  static void write(GraphLineWriter text) throws IOException {
    GraphHeader header = text.graph().header();
    text.print(
        "%%MatrixMarket matrix coordinate "
            + (header.weighted() ? "real " : "pattern ")
            + (header.directed() ? "general\n" : "symmetric\n"));
    if (!isNumberedFromOne(text.graph())) {
      text.print(MetadataComments.MATRIX_NAMES + "\n");
      text.forEachVertex(
          (thread, line, names, rank) ->
              JsonString.append(line.append("% "), names.nameAt(rank)).append('\n'));
    }
    text.print(header.vertices() + " " + header.vertices() + " " + header.edges() + "\n");
    text.forEachEdge(
        (line, names, source, target, weight) -> {
          // A symmetric matrix stores only its lower triangle.
          line.append((header.directed() ? source : target) + 1)
              .append(' ')
              .append((header.directed() ? target : source) + 1);
          if (header.weighted()) {
            CellFormatter.appendDouble(line.append(' '), weight);
          }
          line.append('\n');
        });
  }

  private static boolean isNumberedFromOne(StoredGraph graph) {
    try (NameCursor names = graph.names().cursor()) {
      return graph.vertexCount() > 0
          && graph.header().numericNames()
          && names.nameAt(0).equals("1")
          && names.nameAt(graph.vertexCount() - 1).equals(Integer.toString(graph.vertexCount()));
    }
  }
}
