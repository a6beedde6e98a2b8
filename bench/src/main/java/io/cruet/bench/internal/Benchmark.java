package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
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
      names = "--roads",
      paramLabel = "FILE",
      description =
          "Also time queries against JGraphT on this DIMACS file, and load the HTTP service.")
  @Nullable Path roads;

  @Option(
      names = "--measures",
      paramLabel = "NAME",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all that the peers given allow.",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  Set<Measure> measures = EnumSet.allOf(Measure.class);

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
  Path work = ProcessRunner.ROOT.resolve("target/bench");

  @Option(names = "--chart", paramLabel = "FILE", description = "Draw the ratios to GAP as SVG.")
  @Nullable Path chartFile;

  /** What can be measured. */
  enum Measure {
    KERNELS,
    COMMAND,
    COMMANDS,
    TECHNIQUES,
    THREADS,
    MESSAGES,
    TENTH,
    BARRIERS,
    COPY,
    TRIANGLES,
    LOADING,
    OPENING,
    CLUSTER,
    CACHE,
    RESUMING,
    UNEVEN,
    BALANCES,
    TRAFFIC,
    ACCELERATOR
  }

  private static final Set<Measure> WITHOUT_GAP =
      EnumSet.of(
          Measure.LOADING,
          Measure.CLUSTER,
          Measure.CACHE,
          Measure.RESUMING,
          Measure.UNEVEN,
          Measure.BALANCES,
          Measure.TRAFFIC);

  private Benchmark() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  command.getErr().println("bench: " + e.getMessage());
                  return 1;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (rounds < 1) {
      throw new IllegalArgumentException("--rounds must be at least 1");
    } else if (gap == null
        && (chartFile != null
            || (measures.size() < Measure.values().length && !WITHOUT_GAP.containsAll(measures)))) {
      throw new IllegalArgumentException(
          "--gap is needed for a chart, and for any measure but " + WITHOUT_GAP);
    }
    ProcessRunner runner = new ProcessRunner(Files.createDirectories(work), threads, "");
    System.out.println(
        "| Graph | Measure | Cruet | Prepare | Peer | Ratio | By round |\n"
            + "|---|---|---|---|---|---|---|");
    if (gap != null) {
      againstGap(runner, gap);
      techniques(runner, gap);
    }
    if (measures.contains(Measure.LOADING)) {
      LoadBenchmark.run(runner, rounds);
    }
    onClusters(runner);
    if (roads != null) {
      new RoadQueryBenchmark(roads, rounds).run(runner);
    }
    if (graphx != null) {
      GraphxBenchmark.run(runner, graphx, rounds);
    }
    return 0;
  }

  private void onClusters(ProcessRunner runner) throws IOException {
    if (measures.contains(Measure.CLUSTER)) {
      ClusterBenchmark.run(runner, BenchmarkGraph.binary(runner, "rmat", scale), rounds);
    }
    if (measures.contains(Measure.CACHE)) {
      ClusterBenchmark.smallCache(runner, BenchmarkGraph.binary(runner, "rmat", scale), rounds);
    }
    if (measures.contains(Measure.RESUMING)) {
      ClusterBenchmark.resuming(runner, BenchmarkGraph.binary(runner, "rmat", scale), rounds);
    }
    if (measures.contains(Measure.UNEVEN)) {
      new LoadBalanceBenchmark(runner, BenchmarkGraph.binary(runner, "rmat", scale), rounds).run();
    }
    if (measures.contains(Measure.BALANCES)) {
      LoadBalanceBenchmark.balances(runner, rounds);
    }
    if (measures.contains(Measure.TRAFFIC)) {
      NetworkTrafficBenchmark.run(
          runner, BenchmarkGraph.binary(runner, "rmat", Math.min(scale, 18)));
    }
  }

  private void againstGap(ProcessRunner runner, Path binaries) throws IOException {
    RatioChart chart = new RatioChart();
    for (String family : families) {
      GapBenchmark peer =
          new GapBenchmark(
              runner, binaries, new BenchmarkGraph(runner, binaries, family, scale), rounds, chart);
      if (measures.contains(Measure.KERNELS)) {
        peer.kernels();
      }
      if (measures.contains(Measure.COMMAND)) {
        peer.wholeCommand();
      }
      if (measures.contains(Measure.COMMANDS)) {
        peer.otherCommands();
      }
      if (measures.contains(Measure.OPENING)) {
        peer.opening();
      }
      if (measures.contains(Measure.ACCELERATOR) && family.equals("rmat")) {
        new AcceleratorBenchmark(
                runner, new BenchmarkGraph(runner, binaries, family, scale), rounds)
            .run();
      }
      if (measures.contains(Measure.COPY)) {
        peer.usersCopy();
      }
    }
    if (measures.contains(Measure.TRIANGLES)) {
      new GapBenchmark(
              runner,
              binaries,
              new BenchmarkGraph(runner, binaries, "rmat", Math.min(scale, 18)),
              rounds,
              chart)
          .triangles();
    }
    if (chartFile != null) {
      chart.write(chartFile);
    }
  }

  private void techniques(ProcessRunner runner, Path binaries) throws IOException {
    if (Collections.disjoint(measures, EnumSet.range(Measure.TECHNIQUES, Measure.BARRIERS))) {
      return;
    }
    OptimizationBenchmark each =
        new OptimizationBenchmark(
            runner,
            new BenchmarkGraph(runner, binaries, "rmat", scale),
            new BenchmarkGraph(runner, binaries, "road", scale),
            rounds);
    BenchmarkGraph smaller = new BenchmarkGraph(runner, binaries, "rmat", Math.min(scale, 20));
    if (measures.contains(Measure.TECHNIQUES)) {
      each.run();
    }
    if (measures.contains(Measure.THREADS)) {
      each.threads();
    }
    if (measures.contains(Measure.MESSAGES)) {
      each.messages(BenchmarkGraph.text(runner, "rmat", Math.min(scale, 18)));
    }
    if (measures.contains(Measure.TENTH)) {
      each.tenthProgram(smaller.binary, Integer.toString(smaller.sources[0]));
    }
    if (measures.contains(Measure.BARRIERS)) {
      each.barriers();
    }
  }
}
