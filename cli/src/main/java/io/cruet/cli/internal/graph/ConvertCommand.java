package io.cruet.cli.internal.graph;

import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.WriteOptions;
import io.cruet.graph.internal.io.export.GraphWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cruet convert} command: write a graph in another format. */
@Command(
    name = "convert",
    description = "Write a graph in another format.",
    sortOptions = false,
    abbreviateSynopsis = true)
public final class ConvertCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "A file, - for standard input, or the name of an imported graph.")
  String graph = "";

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description =
          "An edge list (.txt), a table (.csv, .tsv), .mtx, .graphml or .cruet; then perhaps .gz,"
              + " .bz2, .xz or .zst.")
  Path output = Path.of("");

  @Option(
      names = "--raw-names",
      description =
          "In CSV, leave a name as it is even if a spreadsheet would run it as a formula.")
  boolean rawNames;

  @Option(
      names = "--write-vertices",
      paramLabel = "FILE",
      description = "Also write a table of all vertices, as .csv or .tsv.")
  @Nullable Path vertices;

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  public ConvertCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    WriteOptions options = WriteOptions.defaults().withRawNames(rawNames);
    if (vertices != null) {
      options = options.withVertices(vertices);
      graphOptions.checkOutput(vertices, graph);
    }
    GraphWriter.check(output, options);
    graphOptions.checkOutput(output, graph);
    // Only a .cruet file keeps the order of the ids, so for any other a better one would be wasted.
    graphOptions.oneJob = !GraphWriter.isCruetFile(output);
    try (Cruet cruet = graphOptions.start(terminal)) {
      Graph loaded = graphOptions.open(cruet, graph, terminal);
      loaded.write(output, options).forEach(terminal::warn);
      terminal.clearProgress();
      if (terminal.outIsTerminal()) {
        terminal.print(
            String.format(
                Locale.ROOT,
                "Wrote %,d vertices and %,d edges to %s",
                loaded.info().vertices(),
                loaded.info().edges(),
                output));
      }
    }
  }
}
