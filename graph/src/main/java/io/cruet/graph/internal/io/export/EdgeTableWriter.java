package io.cruet.graph.internal.io.export;

import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.io.text.JsonString;
import io.cruet.graph.internal.io.text.MetadataComments;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import java.io.IOException;
import java.util.BitSet;

/** Writes edges as rows: under a header for pandas and Gephi, or under comments as SNAP does. */
final class EdgeTableWriter {
  private final GraphLineWriter text;
  private final GraphHeader header;
  private final char separator;
  private final boolean harmless;

  EdgeTableWriter(GraphLineWriter text, char separator, boolean harmless) {
    this.text = text;
    this.header = text.graph().header();
    this.separator = separator;
    this.harmless = harmless;
  }

  /**
   * Writes an edge list. It adds comments only if bare rows would lose information, because some
   * tools cannot read them.
   */
  void writeEdgeList() throws IOException {
    BitSet lone = GraphLineWriter.loneVertices(text.graph());
    if (!header.numericNames() || !header.directed() || !lone.isEmpty()) {
      text.print(
          MetadataComments.EDGE_LIST + (header.weighted() ? MetadataComments.WEIGHTED : "") + "\n");
      text.print(
          header.directed()
              ? "# Directed graph\n"
              : "# Undirected graph: each edge is saved once\n");
      text.print("# Nodes: " + header.vertices() + " Edges: " + header.edges() + "\n");
      text.forEachVertex(
          (thread, line, names, rank) -> {
            if (lone.get(names.idAt(rank))) {
              JsonString.append(line.append(MetadataComments.LONE_VERTEX), names.nameAt(rank))
                  .append('\n');
            }
          });
    }
    writeRows("\n");
  }

  void writeTable() throws IOException {
    text.print(
        heading("source")
            + separator
            + heading("target")
            + (header.weighted() ? separator + "weight" : "")
            + (header.directed() ? "" : separator + "type")
            + "\n");
    writeRows(header.directed() ? "\n" : separator + "Undirected\n");
  }

  void writeVertices() throws IOException {
    text.print("id" + separator + "label\n");
    text.forEachVertex(
        (thread, line, names, rank) -> {
          appendName(line, names.nameAt(rank)).append(separator);
          appendName(line, names.nameAt(rank)).append('\n');
        });
  }

  /**
   * Returns a spelling that is no vertex's name, so that the header cannot be taken for an edge.
   */
  private String heading(String word) {
    try (NameCursor names = text.graph().names().cursor()) {
      String heading =
          names.find(word) < 0 ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1);
      while (names.find(heading) >= 0) {
        heading += "_";
      }
      return heading;
    }
  }

  private void writeRows(String end) throws IOException {
    text.forEachEdge(
        (line, names, source, target, weight) -> {
          appendName(line, names.nameAt(source)).append(separator);
          appendName(line, names.nameAt(target));
          if (header.weighted()) {
            CellFormatter.appendDouble(line.append(separator), weight);
          }
          line.append(end);
        });
  }

  private StringBuilder appendName(StringBuilder line, String name) {
    if (header.numericNames()) {
      return line.append(name);
    } else if (name.startsWith("#") || name.startsWith("%")) {
      return CellFormatter.appendQuoted(line, name);
    }
    return CellFormatter.appendField(
        line, harmless ? CellFormatter.harmless(name) : name, separator);
  }
}
