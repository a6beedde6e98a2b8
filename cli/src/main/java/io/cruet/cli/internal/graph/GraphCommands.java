package io.cruet.cli.internal.graph;

import io.cruet.cli.internal.console.ClusterSubcommand;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cluster;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.persistence.GraphRegistry;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that import, list and drop a cluster's named graphs. */
public final class GraphCommands {
  private GraphCommands() {}

  /** The {@code cruet import} command: load a graph into a cluster, and keep it under a name. */
  @Command(
      name = "import",
      description = "Load a graph into a cluster, and keep it under a name.",
      sortOptions = false,
      abbreviateSynopsis = true)
  public static final class Import implements Subcommand {
    @Parameters(paramLabel = "FILE", description = "A file, or - for standard input.")
    String file = "";

    @Option(
        names = "--name",
        required = true,
        paramLabel = "NAME",
        description = "What other commands will call it.")
    String name = "";

    @Mixin GraphOptions graphOptions = new GraphOptions();

    private final Terminal terminal;

    public Import(Terminal terminal) {
      this.terminal = terminal;
    }

    @Override
    public void run() throws IOException {
      try (Cluster cluster = graphOptions.connect(terminal)) {
        GraphRegistry.checkFree(name, cluster.graphs());
        Graph graph = graphOptions.load(cluster, file, terminal);
        cluster.save(graph, name);
        terminal.print(
            String.format(
                Locale.ROOT,
                "Imported %s, with %,d vertices and %,d edges",
                name,
                graph.info().vertices(),
                graph.info().edges()));
      }
    }
  }

  /** The {@code cruet graphs} command: list a cluster's graphs. */
  @Command(name = "graphs", description = "List a cluster's graphs.")
  public static final class Graphs extends ClusterSubcommand {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    public Graphs(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run(Cluster cluster) throws IOException {
      TableOutput table =
          new TableOutput("graphs", "name", "vertices", "edges", "directed", "weighted", "bytes");
      for (String name : cluster.graphs()) {
        try (Graph graph = cluster.graph(name)) {
          table.add(
              name,
              graph.info().vertices(),
              graph.info().edges(),
              graph.info().directed(),
              graph.info().weighted(),
              graph.bytes());
        } catch (BadInputException dropped) {
          // The graph was dropped after it was listed.
        } catch (CruetException e) {
          terminal.warn(name + " cannot be opened: " + e.getMessage());
        }
      }
      table.print(terminal, json);
    }
  }

  /** The {@code cruet drop} command: remove a cluster's graph. */
  @Command(
      name = "drop",
      description = "Remove a cluster's graph. Its memory is freed when nothing uses it any more.")
  public static final class Drop extends ClusterSubcommand {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Option(
        names = "--property",
        paramLabel = "NAME",
        description = "Remove only this property of it.")
    @Nullable String property;

    public Drop(Terminal terminal) {
      super(terminal);
    }

    @Override
    public void run(Cluster cluster) {
      if (property == null) {
        cluster.drop(name);
      } else {
        cluster.graph(name).explore().dropProperty(property);
      }
    }
  }
}
