package io.cruet.cli.internal.graph;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cruet.cli.internal.console.JsonOutput;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.query.QueryJson;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code cruet info} command: describe a graph, and how its file was understood. */
@Command(
    name = "info",
    description = "Describe a graph, and how its file was understood.",
    sortOptions = false,
    abbreviateSynopsis = true)
public final class InfoCommand implements Subcommand {
  @Parameters(
      paramLabel = "GRAPH",
      description = "A file, - for standard input, or the name of an imported graph.")
  String file = "";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  public InfoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    try (Cruet cruet = graphOptions.start(terminal)) {
      Graph graph = graphOptions.open(cruet, file, terminal);
      terminal.clearProgress();
      if (json) {
        JsonOutput.writeObject(terminal.out(), members -> writeJson(graph, members));
      } else {
        terminal.print(describe(graph));
      }
    }
  }

  private static double meanDegree(GraphInfo info) {
    return (info.directed() ? info.edges() : 2.0 * info.edges() - info.loops()) / info.vertices();
  }

  private static String describe(Graph graph) {
    GraphInfo info = graph.info();
    String most =
        info.directed()
            ? String.format(
                Locale.ROOT, "%,d out and %,d in", info.maxOutDegree(), info.maxInDegree())
            : String.format(Locale.ROOT, "%,d", info.maxOutDegree());
    String weights =
        info.weighted() ? "yes, the lightest " + CellFormatter.show(info.minWeight()) : "no";
    return String.format(
        Locale.ROOT,
        """
        vertices  %,d, named by %s
        edges     %,d, of which %,d are loops
        directed  %s
        weighted  %s
        degrees   %.2f on average, at most %s
        size      %s in memory
        read as   %s%s\
        """,
        info.vertices(),
        info.numericNames() ? "numbers" : "text",
        info.edges(),
        info.loops(),
        info.directed() ? "yes" : "no",
        weights,
        meanDegree(info),
        most,
        size(graph.bytes()),
        graph.notes().isEmpty() ? "imported" : String.join("\n          ", graph.notes()),
        graph.properties().stream()
            .map(
                each ->
                    "\nproperty  "
                        + each.name()
                        + ": "
                        + PropertyEncoding.nameOf(each.type())
                        + (each.onEdges() ? ", on edges" : ""))
            .collect(Collectors.joining()));
  }

  private static String size(long bytes) {
    int unit = Math.min(4, (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10);
    return unit == 0
        ? bytes + " bytes"
        : String.format(
            Locale.ROOT, "%.1f %ciB", bytes / Math.pow(1024, unit), "KMGT".charAt(unit - 1));
  }

  private static void writeJson(Graph graph, JsonGenerator json) throws IOException {
    GraphInfo info = graph.info();
    json.writeNumberField("vertices", info.vertices());
    json.writeNumberField("edges", info.edges());
    json.writeNumberField("loops", info.loops());
    json.writeBooleanField("directed", info.directed());
    json.writeBooleanField("weighted", info.weighted());
    json.writeBooleanField("numericNames", info.numericNames());
    json.writeNumberField("meanDegree", meanDegree(info));
    json.writeNumberField("maxOutDegree", info.maxOutDegree());
    json.writeNumberField("maxInDegree", info.maxInDegree());
    json.writeNumberField("bytes", graph.bytes());
    QueryJson.properties(json, graph.properties());
    json.writeFieldName("readAs");
    json.writeArray(graph.notes().toArray(String[]::new), 0, graph.notes().size());
    json.writeFieldName("warnings");
    json.writeArray(graph.warnings().toArray(String[]::new), 0, graph.warnings().size());
  }
}
