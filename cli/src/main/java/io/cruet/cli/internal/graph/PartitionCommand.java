package io.cruet.cli.internal.graph;

import io.cruet.cli.internal.console.JsonOutput;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Placement;
import io.cruet.graph.internal.io.export.VertexCutWriter;
import io.cruet.graph.internal.storage.vertexcut.PartitionShares;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The {@code cruet partition} command: place a graph's edges on parts, and report how good the cut
 * is.
 */
@Command(
    name = "partition",
    description = "Place a graph's edges on parts, and report how good the cut is.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  cruet partition follows.txt --strategy ginger --shares 1,2,4"})
public final class PartitionCommand implements Subcommand {
  @Parameters(
      paramLabel = "GRAPH",
      description = "A file, - for standard input, or the name of an imported graph.")
  String graph = "";

  @Option(
      names = "--strategy",
      required = true,
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}.")
  Job.Partitioner strategy = Job.Partitioner.RANGES;

  @Option(
      names = "--shares",
      required = true,
      paramLabel = "N",
      split = ",",
      description = "For each part, a number in proportion to its share of the edges.")
  List<Double> sizes = new ArrayList<>();

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write each edge's part as .csv or .tsv.")
  @Nullable Path output;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin GraphOptions graphOptions = new GraphOptions();

  private final Terminal terminal;

  public PartitionCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() throws IOException {
    PartitionShares shares = new PartitionShares(sizes);
    if (output != null) {
      VertexCutWriter.separatorOf(output);
      graphOptions.checkOutput(output, graph);
    }
    try (Cruet cruet = graphOptions.start(terminal)) {
      Graph loaded = graphOptions.open(cruet, graph, terminal);
      long start = System.nanoTime();
      Placement placement = loaded.place(strategy, sizes);
      double seconds = (System.nanoTime() - start) / 1e9;
      if (output != null) {
        placement.write(output);
      }
      report(placement, shares, loaded.info().edges(), seconds);
    }
  }

  private void report(Placement placement, PartitionShares shares, long edges, double seconds)
      throws IOException {
    TableOutput parts = new TableOutput("parts", "part", "edges", "asked", "share");
    double worst = 0;
    for (int part = 0; part < shares.count(); part++) {
      double share = edges == 0 ? shares.of(part) : (double) placement.edges().get(part) / edges;
      parts.add(part, placement.edges().get(part), rounded(shares.of(part)), rounded(share));
      worst = Math.max(worst, Math.abs(share / shares.of(part) - 1));
    }
    double deviation = worst;
    if (json) {
      JsonOutput.writeObject(
          terminal.out(),
          out -> {
            out.writeStringField("strategy", strategy.toString());
            out.writeNumberField("deviation", deviation);
            out.writeNumberField("replicationFactor", placement.replicationFactor());
            out.writeNumberField("seconds", seconds);
            parts.writeTo(out);
          });
    } else {
      parts.print(terminal, false);
      terminal.print(
          String.format(
              Locale.ROOT,
              "%nBalance: every part is within %.1f%% of its share%nReplication factor: %.3f%nTime:"
                  + " %.2f s",
              100 * deviation,
              placement.replicationFactor(),
              seconds));
    }
  }

  private static double rounded(double share) {
    return Math.rint(share * 1e4) / 1e4;
  }
}
