package io.cruet.graph.internal.io.export;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes GraphML, with names as ids, and with any attributes of the vertices that the caller has.
 */
public final class GraphMlWriter {
  /** An attribute of the vertices. Its type is one of GraphML's, such as {@code double}. */
  public record Attribute(String name, String type) {}

  /** Gives an attribute's value at a vertex, or null if it has none. Any thread may call it. */
  @FunctionalInterface
  public interface Values {
    @Nullable String get(int thread, int attribute, int id);
  }

  private GraphMlWriter() {}

  public static void write(GraphLineWriter text, List<Attribute> attributes, Values values)
      throws IOException {
    GraphHeader header = text.graph().header();
    text.print(head(header, attributes));
    text.forEachVertex(
        (thread, line, names, rank) -> {
          escape(line.append("    <node id=\""), names.nameAt(rank)).append("\">");
          for (int i = 0; i < attributes.size(); i++) {
            String value = values.get(thread, i, names.idAt(rank));
            if (value != null) {
              escape(line.append("<data key=\"v").append(i).append("\">"), value).append("</data>");
            }
          }
          line.append("</node>\n");
        });
    text.forEachEdge(
        (line, names, source, target, weight) -> {
          escape(line.append("    <edge source=\""), names.nameAt(source));
          escape(line.append("\" target=\""), names.nameAt(target));
          if (header.weighted()) {
            CellFormatter.appendDouble(line.append("\"><data key=\"weight\">"), weight)
                .append("</data></edge>\n");
          } else {
            line.append("\"/>\n");
          }
        });
    text.print("  </graph>\n</graphml>\n");
  }

  private static StringBuilder head(GraphHeader header, List<Attribute> attributes) {
    StringBuilder head =
        new StringBuilder(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            """);
    for (int i = 0; i < attributes.size(); i++) {
      escape(
          head.append("  <key id=\"v").append(i).append("\" for=\"node\" attr.name=\""),
          attributes.get(i).name());
      head.append("\" attr.type=\"").append(attributes.get(i).type()).append("\"/>\n");
    }
    if (header.weighted()) {
      head.append(
          "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n");
    }
    return head.append("  <graph edgedefault=\"")
        .append(header.directed() ? "directed" : "undirected")
        .append("\">\n");
  }

  /**
   * Escapes text for XML. Tabs and line ends become character references, since a parser would turn
   * them into spaces.
   */
  private static StringBuilder escape(StringBuilder xml, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> xml.append("&amp;");
        case '<' -> xml.append("&lt;");
        case '>' -> xml.append("&gt;");
        case '"' -> xml.append("&quot;");
        case '\t', '\n', '\r' -> xml.append("&#").append((int) c).append(';');
        default -> {
          if (c < ' ' || c >= 0xFFFE) {
            throw new BadInputException(
                String.format(
                    Locale.ROOT,
                    "XML has no way to write the character U+%04X in %s; write CSV instead",
                    (int) c,
                    Quoting.of(text)));
          }
          xml.append(c);
        }
      }
    }
    return xml;
  }
}
