package io.cruet.graph.internal.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.internal.Format;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.text.MetadataComments;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Detects a text's format from its first lines or, if they are not conclusive, from its extension.
 */
final class FormatDetector {
  private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)%+ ?MatrixMarket\\b");
  private static final Pattern XML =
      Pattern.compile("(?i)<(\\?xml|!--|!DOCTYPE|(\\w+:)?graphml\\b|gexf\\b|html\\b)");
  private static final Pattern PAJEK = Pattern.compile("(?i)\\*(vertices\\s+\\d|network\\b)");
  private static final Pattern DIMACS = Pattern.compile("p\\s+[a-z]+\\s+\\d+\\s+\\d+");
  private static final Pattern GIRAPH = Pattern.compile("\\[\\s*(-?\\d+|\"[^\"]*+\")\\s*,.*\\[");
  private static final Pattern GML =
      Pattern.compile("(?i)(\\w++\\s++(\"[^\"]*+\"|[\\d.]++)\\s++){0,20}graph\\s*+\\[");
  private static final Pattern JSON = Pattern.compile("\\{\\s*(\"|$)|\\[\\s*([{\\[]|$)");
  private static final Pattern DOT = Pattern.compile("(strict\\s+)?(di)?graph\\b[^{,;\\t]*\\{");

  private FormatDetector() {}

  static Format detect(Document text) {
    refuseBinary(text);
    String head = new String(text.head(), ISO_8859_1);
    String top = firstWithout(head, "");
    String first = firstWithout(head, "#%");
    if (top.startsWith(MetadataComments.EDGE_LIST)) {
      return Format.EDGES;
    } else if (MATRIX_MARKET.matcher(top).lookingAt()) {
      return Format.MATRIX_MARKET;
    } else if (XML.matcher(top).lookingAt()) {
      return Format.GRAPHML;
    } else if (PAJEK.matcher(first).lookingAt()) {
      return Format.PAJEK;
    } else if (DIMACS.matcher(firstWithout(head, "c")).matches()) {
      return Format.DIMACS;
    } else if (GIRAPH.matcher(top).lookingAt()) {
      return Format.GIRAPH;
    } else if (GML.matcher(
            lines(head)
                .filter(line -> !line.startsWith("#"))
                .limit(50)
                .collect(Collectors.joining("\n")))
        .lookingAt()) {
      return Format.GML;
    } else if (JSON.matcher(top).lookingAt() || DOT.matcher(first).lookingAt()) {
      throw text.error(
          "it looks like "
              + (DOT.matcher(first).lookingAt()
                  ? "Graphviz's DOT"
                  : "JSON of another shape than Giraph's")
              + ", which cannot be read; export the graph as CSV or GraphML, or if it is an edge"
              + " list use --format edges");
    }
    return Format.ofExtension(text.fileName())
        .orElseGet(() -> MetisDetector.fits(text, head) ? Format.METIS : Format.EDGES);
  }

  /** Returns the lines that are not blank. Only as many as are read get split off. */
  private static Stream<String> lines(String head) {
    return head.lines().map(String::strip).filter(line -> !line.isEmpty());
  }

  private static String firstWithout(String head, String marks) {
    return lines(head).filter(line -> marks.indexOf(line.charAt(0)) < 0).findFirst().orElse("");
  }

  private static void refuseBinary(Document text) {
    byte[] head = text.head();
    if (text.textStartsWith(0, "PAR1") && head.length > 4 && head[4] == 0x15) {
      throw text.error("it is a Parquet file, which cannot be read; write the edges as CSV");
    } else if (text.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
      throw text.error("it is a spreadsheet or another office document; save the sheet as CSV");
    }
    int controls = 0;
    for (byte next : head) {
      controls += next >= 0 && next < '\t' ? 1 : 0;
    }
    if (controls > 1 && controls * 100 > head.length) {
      throw text.error(
          "it is not text, nor any binary format that is known by its content; for pairs of 32-bit"
              + " ids, use --format gemini");
    }
  }
}
