package io.cruet.graph.internal.export;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.durable.CruetWriter;
import io.cruet.graph.internal.input.Compression;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.Edition;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.graph.internal.write.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Writes a graph, whole or not at all, in the format and with the compression that a file's
 * extensions name.
 */
public final class GraphWriter {
  private static final List<String> EDGE_LISTS = List.of("txt", "edges", "el", "wel", "e");
  private static final List<String> TABLES = List.of("csv", "tsv");

  private interface Body {
    void write(GraphText text) throws IOException;
  }

  private final Path file;
  private final WriteOptions options;

  public GraphWriter(Path file, WriteOptions options) {
    this.file = file;
    this.options = options;
    check(file, options);
  }

  /** Checks the files, so that no long work is done in vain. */
  public static void check(Path file, WriteOptions options) {
    if (!EDGE_LISTS.contains(extension(file))
        && !TABLES.contains(extension(file))
        && !List.of("mtx", "graphml", "cruet").contains(extension(file))) {
      throw new BadInputException(
          "cannot tell the format of "
              + file
              + "; end its name with .txt, .tsv, .csv, .mtx, .graphml or .cruet, and then perhaps"
              + " .gz, .bz2, .xz or .zst");
    }
    OutputFile.check(file);
    options
        .vertices()
        .ifPresent(
            vertices -> {
              if (!TABLES.contains(extension(vertices)) || OutputFile.isSame(vertices, file)) {
                throw new BadInputException(
                    "the table of vertices needs a name of its own that ends with .csv or .tsv,"
                        + " unlike "
                        + vertices);
              }
              OutputFile.check(vertices);
            });
  }

  private static String extension(Path file) {
    String name = Compression.strip(file.toString().toLowerCase(Locale.ROOT));
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private void writeGraph(GraphText text) throws IOException {
    switch (extension(file)) {
      case "csv", "tsv" -> table(text, file).writeTable();
      case "mtx" -> MatrixWriter.write(text);
      case "graphml" -> GraphMlWriter.write(text, List.of(), (thread, attribute, id) -> null);
      default -> new TableWriter(text, '\t', false).writeEdgeList();
    }
  }

  private TableWriter table(GraphText text, Path named) {
    boolean csv = extension(named).equals("csv");
    return new TableWriter(text, csv ? ',' : '\t', csv && !options.rawNames());
  }

  /** Returns warnings of what the format could not hold. */
  public List<String> write(StoredGraph graph, Team team, Progress progress) {
    List<String> warnings = new ArrayList<>();
    if (!extension(file).equals("cruet")) {
      write(file, this::writeGraph, graph, team, progress);
      try (PropertyTable table = new PropertyTable(graph.namespace(), graph.header());
          Edition now = table.current()) {
        if (!now.columns().isEmpty()) {
          warnings.add(file + " leaves out the graph's properties; to keep them, write .cruet");
        }
      }
    } else {
      OutputFile.Content content =
          out -> {
            graph.edges(Direction.OUT);
            CruetWriter.write(graph.namespace(), CruetWriter.Extent.ALL, out, progress);
          };
      if (Compression.namedBy(file.toString()).isPresent()) {
        OutputFile.writePacked(file, content);
      } else {
        OutputFile.writeDurably(file, content);
      }
    }
    options
        .vertices()
        .ifPresent(
            vertices ->
                write(
                    vertices,
                    text -> table(text, vertices).writeVertices(),
                    graph,
                    team,
                    progress));
    int lost =
        TABLES.contains(extension(file)) && options.vertices().isEmpty()
            ? GraphText.loneVertices(graph).cardinality()
            : 0;
    if (lost > 0) {
      warnings.add(
          file
              + " has no row for a vertex with no edges, and the graph has "
              + lost
              + "; to keep them, write .txt, .mtx, .graphml or .cruet, or give 'cruet convert'"
              + " --write-vertices FILE");
    }
    return warnings;
  }

  private static void write(Path file, Body body, StoredGraph graph, Team team, Progress progress) {
    OutputFile.writePacked(file, out -> body.write(new GraphText(graph, out, team, progress)));
  }
}
