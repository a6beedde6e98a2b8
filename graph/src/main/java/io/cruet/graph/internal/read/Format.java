package io.cruet.graph.internal.read;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.durable.CruetReader;
import io.cruet.graph.internal.formats.AdjacencyList;
import io.cruet.graph.internal.formats.Dimacs;
import io.cruet.graph.internal.formats.GeminiEdges;
import io.cruet.graph.internal.formats.GiraphJson;
import io.cruet.graph.internal.formats.Gml;
import io.cruet.graph.internal.formats.GraphMl;
import io.cruet.graph.internal.formats.MatrixMarket;
import io.cruet.graph.internal.formats.Metis;
import io.cruet.graph.internal.formats.Pajek;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.FormatReader;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.table.TableReader;
import io.cruet.store.Namespace;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The formats that can be read, with the names and extensions that they go by and the options that
 * they take.
 */
public enum Format {
  EDGES(
      "edges edgelist edge-list csv tsv snap konect graphalytics",
      "",
      "--columns --header --comments --decimal --bipartite"),
  ADJACENCY("adjacency adjlist adj", "adj adjlist", "--comments --bipartite"),
  MATRIX_MARKET("mtx matrix-market matrixmarket mm", "mtx", "--bipartite"),
  DIMACS("dimacs gr", "dimacs", ""),
  METIS("metis", "graph metis", ""),
  PAJEK("pajek net", "paj", "--labels"),
  GRAPHML("graphml", "graphml", "--labels --weight"),
  GML("gml", "gml", "--labels --weight"),
  GIRAPH("giraph giraph-json json", "", ""),
  GEMINI("gemini binary", "", ""),
  GEMINI_WEIGHTED("gemini-weighted", "", ""),
  CRUET("cruet", "", "");

  private final String names;
  private final String extensions;
  private final String options;

  Format(String names, String extensions, String options) {
    this.names = names;
    this.extensions = extensions;
    this.options = options;
  }

  private static boolean has(String words, String word) {
    return !word.isEmpty() && List.of(words.split(" ", -1)).contains(word);
  }

  public static Format named(String name) {
    return Stream.of(values())
        .filter(format -> has(format.names, name.toLowerCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no format "
                        + Quotes.of(name)
                        + "; --format takes "
                        + Stream.of(values())
                            .map(Format::toString)
                            .collect(Collectors.joining(", "))));
  }

  static Optional<Format> ofExtension(String fileName) {
    String extension =
        fileName.contains(".") ? fileName.substring(fileName.lastIndexOf('.') + 1) : "";
    return Stream.of(values()).filter(format -> has(format.extensions, extension)).findFirst();
  }

  boolean isBinary() {
    return this == GEMINI || this == GEMINI_WEIGHTED;
  }

  /** Returns whether a graph may be spread over several files. */
  boolean allowsParts() {
    return this == EDGES || this == ADJACENCY || this == GIRAPH || isBinary();
  }

  /** Refuses an option that would otherwise do nothing. */
  void check(ReadOptions given, Document document) {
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
    if (this == CRUET) {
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
          if (isUsed && !has(options, option)) {
            throw document.error(
                option
                    + " does not apply to its format, which is "
                    + this
                    + (this == EDGES
                        ? "; choose a table's columns with --columns"
                        : "; if that is mistaken, use --format"));
          }
        });
  }

  FormatReader reader(Reading reading, Namespace namespace) {
    return switch (this) {
      case CRUET -> document -> CruetReader.read(document, namespace, reading.team());
      case EDGES -> new TableReader(reading);
      case ADJACENCY -> new AdjacencyList(reading);
      case MATRIX_MARKET -> document -> MatrixMarket.read(document, reading);
      case DIMACS -> document -> Dimacs.read(document, reading);
      case METIS -> document -> Metis.read(document, reading);
      case PAJEK -> document -> Pajek.read(document, reading);
      case GRAPHML -> document -> GraphMl.read(document, reading);
      case GML -> document -> Gml.read(document, reading);
      case GIRAPH -> document -> GiraphJson.read(document, reading);
      case GEMINI, GEMINI_WEIGHTED ->
          document -> GeminiEdges.read(document, reading, this == GEMINI_WEIGHTED);
    };
  }

  @Override
  public String toString() {
    return names.split(" ", -1)[0];
  }
}
