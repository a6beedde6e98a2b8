package io.cruet.cli.internal.graph;

import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.generate.GeneratedEdges;
import io.cruet.graph.internal.generate.GraphGenerators;
import io.cruet.graph.internal.io.input.Compression;
import io.cruet.graph.internal.io.output.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cruet generate}, with a subcommand for each family of graphs. */
@Command(
    name = "generate",
    description = "Write a synthetic graph, with no loops or repeated edges.",
    synopsisSubcommandLabel = "FAMILY",
    commandListHeading = "Families:%n")
public final class GenerateCommand {
  private GenerateCommand() {}

  public static CommandLine create(Terminal terminal) {
    return new CommandLine(new GenerateCommand())
        .addSubcommand(new Rmat(terminal))
        .addSubcommand(new Road(terminal))
        .addSubcommand(new PowerLaw(terminal))
        .addSubcommand(new Bipartite(terminal));
  }

  /** The options and the writing that all families of graphs share. */
  @Command(sortOptions = false, showDefaultValues = true)
  abstract static class Family implements Subcommand {
    @Parameters(
        paramLabel = "OUT",
        showDefaultValue = CommandLine.Help.Visibility.NEVER,
        description =
            "An edge list (.txt, .el, .wel, .tsv or .csv, and perhaps .gz), or - for standard"
                + " output.")
    String file = "";

    @Option(
        names = "--max-weight",
        paramLabel = "N",
        description = "Weigh edges from 1 to N, or not at all if 0.")
    int maxWeight = 255;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same graph.")
    long seed = 1;

    private final Terminal terminal;

    Family(Terminal terminal) {
      this.terminal = terminal;
    }

    abstract GeneratedEdges generate();

    @Override
    public void run() throws IOException {
      if (maxWeight < 0) {
        throw new BadInputException("--max-weight must be at least 0, not " + maxWeight);
      } else if (file.equals("-")) {
        generate().write(terminal.out(), ' ', maxWeight, seed, Progress.NONE);
        return;
      }
      Matcher name =
          Pattern.compile("(?i).*\\.(txt|el|wel|edges|(tsv)|(csv))")
              .matcher(Compression.strip(file));
      if (!name.matches()) {
        throw new BadInputException(
            "cannot tell the format of " + file + "; end its name with .txt, .tsv or .csv");
      }
      char separator = name.group(2) != null ? '\t' : name.group(3) != null ? ',' : ' ';
      AtomicFile.check(Path.of(file));
      terminal.report("Generating", 0, 0);
      GeneratedEdges edges = generate();
      AtomicFile.writePacked(
          Path.of(file), out -> edges.write(out, separator, maxWeight, seed, terminal));
      terminal.clearProgress();
      if (terminal.outIsTerminal()) {
        terminal.print(String.format(Locale.ROOT, "Wrote %,d edges to %s", edges.count(), file));
      }
    }
  }

  @Command(
      name = "rmat",
      description = "Graph500's R-MAT: skewed like a social network, in random order.")
  static final class Rmat extends Family {
    @Option(names = "--scale", paramLabel = "N", description = "Use 2^N ids.")
    int scale = 16;

    @Option(names = "--edge-factor", paramLabel = "N", description = "Draw N edges for each id.")
    int edgeFactor = 16;

    Rmat(Terminal terminal) {
      super(terminal);
    }

    @Override
    GeneratedEdges generate() {
      return GraphGenerators.rmat(scale, edgeFactor, seed);
    }
  }

  @Command(name = "road", description = "A square lattice of two-way streets, with some missing.")
  static final class Road extends Family {
    @Option(names = "--side", paramLabel = "N", description = "Use N by N crossings.")
    int side = 256;

    @Option(
        names = "--missing",
        paramLabel = "FRACTION",
        description = "The share of streets to leave out.")
    double missing = 0.2;

    Road(Terminal terminal) {
      super(terminal);
    }

    @Override
    GeneratedEdges generate() {
      return GraphGenerators.road(side, missing, seed);
    }
  }

  @Command(name = "powerlaw", description = "Degrees that follow a power law, with the hubs first.")
  static final class PowerLaw extends Family {
    @Option(names = "--vertices", paramLabel = "N", description = "Use N ids.")
    int vertices = 100_000;

    @Option(names = "--edges", paramLabel = "N", description = "Draw N edges.")
    long edges = 1_000_000;

    @Option(
        names = "--exponent",
        paramLabel = "X",
        description = "The law's exponent; the lower, the more skewed.")
    double exponent = 2.2;

    PowerLaw(Terminal terminal) {
      super(terminal);
    }

    @Override
    GeneratedEdges generate() {
      return GraphGenerators.powerLaw(vertices, edges, exponent, seed);
    }
  }

  @Command(
      name = "bipartite",
      description = "Edges from users to items, of which a few are popular.")
  static final class Bipartite extends Family {
    @Option(names = "--left", paramLabel = "N", description = "Use N users, numbered from 0.")
    int left = 10_000;

    @Option(
        names = "--right",
        paramLabel = "N",
        description = "Use N items, numbered after the users.")
    int right = 2_000;

    @Option(names = "--edges", paramLabel = "N", description = "Draw N edges.")
    long edges = 200_000;

    Bipartite(Terminal terminal) {
      super(terminal);
    }

    @Override
    GeneratedEdges generate() {
      return GraphGenerators.bipartite(left, right, edges, seed);
    }
  }
}
