package io.cruet.graph.internal.io.read;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Format;
import io.cruet.graph.internal.io.cruetfile.CruetFileReader;
import io.cruet.graph.internal.io.formats.AdjacencyListReader;
import io.cruet.graph.internal.io.formats.DimacsReader;
import io.cruet.graph.internal.io.formats.GeminiReader;
import io.cruet.graph.internal.io.formats.GiraphJsonReader;
import io.cruet.graph.internal.io.formats.GmlReader;
import io.cruet.graph.internal.io.formats.GraphMlReader;
import io.cruet.graph.internal.io.formats.MatrixMarketReader;
import io.cruet.graph.internal.io.formats.MetisReader;
import io.cruet.graph.internal.io.formats.PajekReader;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.FormatReader;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.table.TableReader;
import io.cruet.store.Namespace;
import java.util.Map;
import java.util.TreeMap;

/**
 * Creates the reader for each {@link Format}. A new format needs a constant there and a case here.
 */
final class FormatReaders {
  private FormatReaders() {}

  /** Refuses an option that would otherwise do nothing. */
  static void checkOptions(Format format, ReadOptions given, Document document) {
    Map<String, Boolean> used =
        new TreeMap<>(
            Map.of(
                "--columns",
                !given.columns().isEmpty(),
                "--header",
                given.header().isPresent(),
                "--comments",
                given.comments().isPresent(),
                "--decimal",
                given.decimal().isPresent(),
                "--bipartite",
                given.bipartite(),
                "--labels",
                given.labels().isPresent(),
                "--weight",
                given.weight().isPresent()));
    if (format == Format.CRUET) {
      used.putAll(
          Map.of(
              "--undirected",
              given.undirected(),
              "--simplify",
              given.simplify(),
              "--vertices",
              given.vertices().isPresent(),
              "--encoding",
              given.encoding().isPresent()));
    }
    used.forEach(
        (option, isUsed) -> {
          if (isUsed && !format.takes(option)) {
            throw document.error(
                option
                    + " does not apply to its format, which is "
                    + format
                    + (format == Format.EDGES
                        ? "; choose a table's columns with --columns"
                        : "; if that is mistaken, use --format"));
          }
        });
  }

  static FormatReader create(Format format, ReadContext context, Namespace namespace) {
    return switch (format) {
      case CRUET -> document -> CruetFileReader.read(document, namespace, context.pool());
      case EDGES -> new TableReader(context);
      case ADJACENCY -> new AdjacencyListReader(context);
      case MATRIX_MARKET -> document -> MatrixMarketReader.read(document, context);
      case DIMACS -> document -> DimacsReader.read(document, context);
      case METIS -> document -> MetisReader.read(document, context);
      case PAJEK -> document -> PajekReader.read(document, context);
      case GRAPHML -> document -> GraphMlReader.read(document, context);
      case GML -> document -> GmlReader.read(document, context);
      case GIRAPH -> document -> GiraphJsonReader.read(document, context);
      case GEMINI, GEMINI_WEIGHTED ->
          document -> GeminiReader.read(document, context, format == Format.GEMINI_WEIGHTED);
    };
  }
}
