package io.cruet.graph.internal;

import io.cruet.graph.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
                        + Quoting.of(name)
                        + "; --format takes "
                        + Stream.of(values())
                            .map(Format::toString)
                            .collect(Collectors.joining(", "))));
  }

  public static Optional<Format> ofExtension(String fileName) {
    String extension =
        fileName.contains(".") ? fileName.substring(fileName.lastIndexOf('.') + 1) : "";
    return Stream.of(values()).filter(format -> has(format.extensions, extension)).findFirst();
  }

  public boolean isBinary() {
    return this == GEMINI || this == GEMINI_WEIGHTED;
  }

  /** Returns whether a graph may be spread over several files. */
  public boolean allowsParts() {
    return this == EDGES || this == ADJACENCY || this == GIRAPH || isBinary();
  }

  /** Returns whether a flag, such as {@code --labels}, applies to this format. */
  public boolean takes(String option) {
    return has(options, option);
  }

  @Override
  public String toString() {
    return names.split(" ", -1)[0];
  }
}
