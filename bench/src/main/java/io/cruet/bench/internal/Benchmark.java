package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The benchmark's command line. It runs the chosen measures, and prints Markdown tables. */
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
      names = "--real",
      paramLabel = "PATH",
      description =
          "A .wel file or a folder of them: lines of source, target and weight, with no loops or"
              + " repeated edges.")
  @Nullable Path real;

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
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all that --gap and --real allow.",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  Set<Measure> measures = EnumSet.noneOf(Measure.class);

  @Option(
      names = "--graphs",
      paramLabel = "FAMILY",
      split = ",",
      description = "The families of synthetic graphs to generate.")
  List<String> families = List.of("rmat", "road");

  @Option(names = "--scale", paramLabel = "N", description = "Generate graphs from 2^N ids.")
  int scale = 22;

  @Option(names = "--threads", paramLabel = "N", description = "Threads for every system.")
  int threads = 2;

  @Option(names = "--rounds", paramLabel = "N", description = "How often the systems take turns.")
  int rounds = 3;

  @Option(names = "--work", paramLabel = "DIR", description = "Where graphs are kept between runs.")
  Path work = ProcessRunner.ROOT.resolve("target/bench");

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the ratios on the real graphs as SVG.")
  @Nullable Path chartFile;

  /** What can be measured. The order matters, because ranges of it are grouped below. */
  enum Measure {
    /** The built-in algorithms on the real graphs. */
    REAL,
    /** The textbook programs in {@code examples} on the real graphs. */
    TEXTBOOK,
    /** The built-in algorithms on the synthetic graphs, with PageRank's whole command. */
    KERNELS,
    /** Like {@link #KERNELS}, with the whole command of every algorithm. */
    COMMANDS,
    OPENING,
    COPY,
    ACCELERATOR,
    TRIANGLES,
    TECHNIQUES,
    THREADS,
    MESSAGES,
    TENTH,
    BARRIERS,
    STARTUP,
    OBJECTS,
    LOADING,
    CLUSTER,
    CACHE,
    RESUMING,
    UNEVEN,
    BALANCES,
    TRAFFIC
  }

  private static final Set<Measure> ON_REAL_GRAPHS = EnumSet.of(Measure.REAL, Measure.TEXTBOOK);
  private static final Set<Measure> WITH_GAP = EnumSet.range(Measure.REAL, Measure.BARRIERS);

  private Benchmark() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  command
                      .getErr()
                      .println("bench: " + (e instanceof IOException ? e : e.getMessage()));
                  return 1;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    chooseMeasures();
    ProcessRunner runner = new ProcessRunner(Files.createDirectories(work), threads, "");
    if (gap != null && real != null) {
      onRealGraphs(runner, gap, graphFiles(real));
    }
    if (gap != null && anyOf(Measure.KERNELS, Measure.COMMANDS)) {
      onSyntheticGraphs(runner, gap);
    }
    if (anyOf(Measure.OPENING, Measure.TRAFFIC) || roads != null || graphx != null) {
      System.out.println("\n### Other measures\n\n" + Comparison.HEADING);
    }
    if (gap != null) {
      othersWithGap(runner, gap);
      techniques(runner, gap);
    }
    withoutGap(runner);
    if (roads != null) {
      new RoadQueryBenchmark(roads, rounds).run(runner);
    }
    if (graphx != null) {
      GraphxBenchmark.run(runner, graphx, rounds);
    }
    return 0;
  }

  /** Applies the default of {@code --measures}, and refuses a measure that lacks its input. */
  private void chooseMeasures() {
    if (measures.isEmpty()) {
      measures = EnumSet.allOf(Measure.class);
      measures.removeAll(gap == null ? WITH_GAP : real == null ? ON_REAL_GRAPHS : Set.of());
    }
    if (rounds < 1) {
      throw new IllegalArgumentException("--rounds must be at least 1");
    } else if (gap == null && !Collections.disjoint(measures, WITH_GAP)) {
      throw new IllegalArgumentException("--gap is needed for the measures " + WITH_GAP);
    } else if (real == null && !Collections.disjoint(measures, ON_REAL_GRAPHS)) {
      throw new IllegalArgumentException("--real is needed for the measures " + ON_REAL_GRAPHS);
    } else if (chartFile != null && !measures.contains(Measure.REAL)) {
      throw new IllegalArgumentException("--chart needs --gap, --real and the measure REAL");
    }
  }

  private boolean anyOf(Measure first, Measure last) {
    return !Collections.disjoint(measures, EnumSet.range(first, last));
  }

  private static List<Path> graphFiles(Path given) throws IOException {
    try (Stream<Path> files = Files.isDirectory(given) ? Files.list(given) : Stream.of(given)) {
      List<Path> graphs =
          files
              .filter(file -> file.toString().endsWith(".wel") && Files.exists(file))
              .sorted()
              .toList();
      if (graphs.isEmpty()) {
        throw new IllegalArgumentException(given + " is neither a .wel file nor a folder with any");
      }
      return graphs;
    }
  }

  private void onRealGraphs(ProcessRunner runner, Path binaries, List<Path> files)
      throws IOException {
    if (measures.contains(Measure.REAL)) {
      GapReport report = new GapReport(System.out, "Real graphs");
      for (Path file : files) {
        GapBenchmark peer =
            new GapBenchmark(runner, binaries, new BenchmarkGraph(runner, binaries, file), rounds);
        for (Algorithm algorithm : EnumSet.range(Algorithm.PAGERANK, Algorithm.COMPONENTS)) {
          report.add(peer.measure(algorithm, true));
        }
      }
      report.printMeans();
      report.printCommands();
      if (chartFile != null) {
        RatioChart.write(report.rows(), chartFile);
      }
    }
    if (measures.contains(Measure.TEXTBOOK)) {
      GapReport report = new GapReport(System.out, "Textbook programs");
      for (Path file : files) {
        GapBenchmark peer =
            new GapBenchmark(runner, binaries, new BenchmarkGraph(runner, binaries, file), rounds);
        report.add(peer.measure(Algorithm.TEXTBOOK_PAGERANK, true));
        report.add(peer.measure(Algorithm.TEXTBOOK_BFS, true));
      }
    }
  }

  private void onSyntheticGraphs(ProcessRunner runner, Path binaries) throws IOException {
    GapReport report = new GapReport(System.out, "Synthetic graphs");
    for (String family : families) {
      BenchmarkGraph graph = BenchmarkGraph.generated(runner, binaries, family, scale);
      GapBenchmark peer = new GapBenchmark(runner, binaries, graph, rounds);
      for (Algorithm algorithm : EnumSet.range(Algorithm.PAGERANK, Algorithm.BETWEENNESS)) {
        report.add(
            peer.measure(
                algorithm, algorithm == Algorithm.PAGERANK || measures.contains(Measure.COMMANDS)));
      }
    }
    report.printCommands();
  }

  private void othersWithGap(ProcessRunner runner, Path binaries) throws IOException {
    for (String family :
        anyOf(Measure.OPENING, Measure.ACCELERATOR) ? families : List.<String>of()) {
      BenchmarkGraph graph = BenchmarkGraph.generated(runner, binaries, family, scale);
      GapBenchmark peer = new GapBenchmark(runner, binaries, graph, rounds);
      if (measures.contains(Measure.OPENING)) {
        peer.opening();
      }
      if (measures.contains(Measure.COPY)) {
        peer.usersCopy();
      }
      if (measures.contains(Measure.ACCELERATOR) && family.equals("rmat")) {
        new AcceleratorBenchmark(runner, graph, rounds).run();
      }
    }
    if (measures.contains(Measure.TRIANGLES)) {
      BenchmarkGraph graph =
          BenchmarkGraph.generated(runner, binaries, "rmat", Math.min(scale, 18));
      new GapBenchmark(runner, binaries, graph, rounds).triangles();
    }
  }

  private void techniques(ProcessRunner runner, Path binaries) throws IOException {
    if (!anyOf(Measure.TECHNIQUES, Measure.BARRIERS)) {
      return;
    }
    OptimizationBenchmark each =
        new OptimizationBenchmark(
            runner,
            BenchmarkGraph.generated(runner, binaries, "rmat", scale),
            BenchmarkGraph.generated(runner, binaries, "road", scale),
            rounds);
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
      BenchmarkGraph smaller =
          BenchmarkGraph.generated(runner, binaries, "rmat", Math.min(scale, 20));
      each.tenthProgram(smaller.binary, Integer.toString(smaller.source));
    }
    if (measures.contains(Measure.BARRIERS)) {
      each.barriers();
    }
  }

  private void withoutGap(ProcessRunner runner) throws IOException {
    if (measures.contains(Measure.STARTUP)) {
      StartupBenchmark.run(runner, rounds);
    }
    if (measures.contains(Measure.OBJECTS)) {
      new ObjectMessageBenchmark(runner).run(rounds);
    }
    if (measures.contains(Measure.LOADING)) {
      LoadBenchmark.run(runner, rounds);
    }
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
}
