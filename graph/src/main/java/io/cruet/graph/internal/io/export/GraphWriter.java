package io.cruet.graph.internal.io.export;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.io.cruetfile.CruetFileWriter;
import io.cruet.graph.internal.io.input.Compression;
import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Writes a graph to a file atomically, in the format and with the compression that the file's
 * extensions name.
 */
public final class GraphWriter {
  private static final List<String> EDGE_LISTS = List.of("txt", "edges", "el", "wel", "e");
  private static final List<String> TABLES = List.of("csv", "tsv");

  private interface Body {
    void write(GraphLineWriter text) throws IOException;
  }

  private final Path file;
  private final WriteOptions options;

  public GraphWriter(Path file, WriteOptions options) {
    this.file = file;
    this.options = options;
    check(file, options);
  }

  /** Checks the output paths early, so that a mistake is found before any long work. */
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
    AtomicFile.check(file);
    options
        .vertices()
        .ifPresent(
            vertices -> {
              if (!TABLES.contains(extension(vertices)) || AtomicFile.isSame(vertices, file)) {
                throw new BadInputException(
                    "the table of vertices needs a name of its own that ends with .csv or .tsv,"
                        + " unlike "
                        + vertices);
              }
              AtomicFile.check(vertices);
            });
  }

  /** Returns whether a file's name asks for Cruet's own format. */
  public static boolean isCruetFile(Path file) {
    return extension(file).equals("cruet");
  }

  private static String extension(Path file) {
    String name = Compression.strip(file.toString().toLowerCase(Locale.ROOT));
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private void writeGraph(GraphLineWriter text) throws IOException {
    switch (extension(file)) {
      case "csv", "tsv" -> table(text, file).writeTable();
      case "mtx" -> MatrixMarketWriter.write(text);
      case "graphml" -> GraphMlWriter.write(text, List.of(), (thread, attribute, id) -> null);
      default -> new EdgeTableWriter(text, '\t', false).writeEdgeList();
    }
  }

  private EdgeTableWriter table(GraphLineWriter text, Path named) {
    boolean csv = extension(named).equals("csv");
    return new EdgeTableWriter(text, csv ? ',' : '\t', csv && !options.rawNames());
  }

  /** Writes the graph, and returns warnings about anything that the format cannot represent. */
  public List<String> write(StoredGraph graph, ThreadPool pool, Progress progress) {
    List<String> warnings = new ArrayList<>();
    if (!isCruetFile(file)) {
      write(file, this::writeGraph, graph, pool, progress);
      try (PropertyTable table = new PropertyTable(graph.namespace(), graph.header());
          PropertySnapshot now = table.current()) {
        if (!now.columns().isEmpty()) {
          warnings.add(file + " leaves out the graph's properties; to keep them, write .cruet");
        }
      }
    } else {
      AtomicFile.Content content =
          out -> {
            graph.edges(Direction.OUT);
            CruetFileWriter.write(graph.namespace(), CruetFileWriter.Extent.ALL, out, progress);
          };
      if (Compression.namedBy(file.toString()).isPresent()) {
        AtomicFile.writePacked(file, content);
      } else {
        AtomicFile.writeDurably(file, content);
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
                    pool,
                    progress));
    int lost =
        TABLES.contains(extension(file)) && options.vertices().isEmpty()
            ? GraphLineWriter.loneVertices(graph).cardinality()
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

  private static void write(
      Path file, Body body, StoredGraph graph, ThreadPool pool, Progress progress) {
    AtomicFile.writePacked(
        file, out -> body.write(new GraphLineWriter(graph, out, pool, progress)));
  }
}
