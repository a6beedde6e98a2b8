package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The benchmark's command line. */
@Command(
    name = "bench/run",
    description = "Times Cruet against GAP, side by side.",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false)
public final class Benchmark implements Callable<Integer> {
  @Option(names = "--gap", paramLabel = "DIR", description = "The folder with GAP's binaries.")
  @Nullable Path gap;

  @Option(
      names = "--graphx",
      paramLabel = "FILE",
      description = "Also time whole commands against GraphX on this edge list.")
  @Nullable Path graphx;

  @Option(
      names = "--loading",
      description = "Also measure how loading grows with size and with text names.")
  boolean loading;

  @Option(
      names = "--graphs",
      paramLabel = "FAMILY",
      split = ",",
      description = "The families to generate.")
  List<String> families = List.of("rmat", "road");

  @Option(names = "--scale", paramLabel = "N", description = "Use graphs with 2^N ids.")
  int scale = 22;

  @Option(names = "--threads", paramLabel = "N", description = "Threads for every system.")
  int threads = 2;

  @Option(names = "--rounds", paramLabel = "N", description = "How often the systems take turns.")
  int rounds = 3;

  @Option(names = "--work", paramLabel = "DIR", description = "Where graphs are kept between runs.")
  Path work = Runner.ROOT.resolve("target/bench");

  private Benchmark() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark())
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  command.getErr().println("bench: " + e.getMessage());
                  return 1;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if ((gap == null && graphx == null && !loading) || rounds < 1) {
      throw new IllegalArgumentException(
          "give --gap DIR, --graphx FILE or --loading, and at least one round; see --help");
    }
    Runner runner = new Runner(Files.createDirectories(work), threads);
    System.out.println(
        "| Graph | Measure | Cruet | Prepare | Peer | Ratio |\n|---|---|---|---|---|---|");
    if (gap != null) {
      for (String family : families) {
        new AgainstGap(runner, gap, new Workload(runner, gap, family, scale), rounds).run();
      }
      new AgainstGap(runner, gap, new Workload(runner, gap, "rmat", Math.min(scale, 18)), rounds)
          .triangles();
    }
    if (loading) {
      Loading.run(runner, rounds);
    }
    if (graphx != null) {
      AgainstGraphx.run(runner, graphx, rounds);
    }
    return 0;
  }
}
