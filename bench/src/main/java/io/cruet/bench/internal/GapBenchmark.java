package io.cruet.bench.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Times Cruet and the GAP benchmark suite in turn on one graph, and checks Cruet's answers. Three
 * things are timed: the kernel when it is repeated in one process (warm), the kernel's first run in
 * a new JVM, and the whole command from the text file.
 */
final class GapBenchmark {
  private static final int TRIALS = 5;

  /** The bucket widths that are tried for GAP's delta-stepping. */
  private static final List<Integer> DELTAS =
      List.of(1, 2, 4, 16, 64, 256, 512, 2048, 8192, 32768, 131072);

  private final ProcessRunner runner;
  private final Path gap;
  private final BenchmarkGraph graph;
  private final int rounds;

  /** Known once BFS has been checked, which must come before betweenness. */
  private double dependencySum = Double.NaN;

  GapBenchmark(ProcessRunner runner, Path gap, BenchmarkGraph graph, int rounds) {
    this.runner = runner;
    this.gap = gap;
    this.graph = graph;
    this.rounds = rounds;
  }

  /**
   * Measures one algorithm.
   *
   * @param fromText whether to time whole commands; if not, the first run opens the binary file
   */
  GapReport.Row measure(Algorithm algorithm, boolean fromText) throws IOException {
    GapReport.Row row = new GapReport.Row(graph.name, algorithm.title);
    List<Object> options = algorithm.options(graph.source);
    boolean weighted = algorithm == Algorithm.SHORTEST_PATHS;
    List<Object> gapCommand =
        List.of(gapCommand(algorithm), weighted ? List.of("-d", bestDelta()) : List.of());
    Path gapBinary = weighted ? graph.weighted : graph.serialized;
    ProcessRunner.Run analysis = runner.run(gapCommand, "-a", "-n2", "-f", gapBinary);
    Check check = checkFor(algorithm, analysis);
    int trials = warmTrials(trialSeconds(analysis));
    List<Object> gapWarm = List.of(gapCommand, "-n", trials, "-f", gapBinary);
    for (int round = 0; round < rounds; round++) {
      // GAP's threads spin at barriers, so other load on the machine slows it more than Cruet.
      // It therefore runs both before and after Cruet, and its better time counts.
      double before = trialSeconds(runner.run(gapWarm));
      ProcessRunner.Job warm =
          runner.job(algorithm.program(), graph.binary, options, "--repeat", trials);
      double gapKernel = Math.min(before, trialSeconds(runner.run(gapWarm)));
      row.warm.add(warm.figure("computeSeconds"), gapKernel);
      if (round == 0) {
        check.apply(verifier());
      }
      ProcessRunner.Job first =
          runner.job(algorithm.program(), fromText ? graph.text : graph.binary, options);
      row.first.add(first.figure("computeSeconds"), gapKernel);
      if (fromText) {
        row.addCommands(first, runner.run(gapCommand, "-n1", "-f", graph.text));
      }
      if (round == 0) {
        check.apply(verifier());
      }
    }
    return row;
  }

  /**
   * Returns how often to repeat a kernel: the shorter it is, the more runs the JIT compiler needs.
   */
  private static int warmTrials(double gapSeconds) {
    return gapSeconds > 0.7 ? 3 : (int) Math.max(7, Math.min(41, 0.4 / gapSeconds));
  }

  private List<Object> gapCommand(Algorithm algorithm) {
    return List.of(gap.resolve(algorithm.gapProgram), algorithm.gapOptions(graph.source));
  }

  private ResultVerifier verifier() throws IOException {
    return new ResultVerifier(graph.name, graph.edges, runner.resultFile());
  }

  /** What a right answer to one algorithm must pass. */
  private interface Check {
    void apply(ResultVerifier result);
  }

  private Check checkFor(Algorithm algorithm, ProcessRunner.Run analysis) {
    long gapEdges = analysis.number("nodes and (\\d+) directed edges");
    if (gapEdges != graph.edges.edges()) {
      throw new IllegalArgumentException(
          "GAP keeps %d of the %d edges of %s; remove its loops and repeated edges"
              .formatted(gapEdges, graph.edges.edges(), graph.name));
    }
    String reached = "Tree (?:has|reaches) (\\d+) nodes";
    return switch (algorithm) {
      case PAGERANK, TEXTBOOK_PAGERANK -> {
        double[] ranks =
            ResultVerifier.pageRank(
                graph.edges, Algorithm.ITERATIONS, algorithm == Algorithm.PAGERANK);
        yield result -> result.matches(ranks);
      }
      case BFS, TEXTBOOK_BFS ->
          result -> {
            result.distances(graph.source, false, analysis.number(reached));
            dependencySum = result.dependencySum();
          };
      case SHORTEST_PATHS ->
          result -> result.distances(graph.source, true, analysis.number(reached));
      case COMPONENTS -> result -> result.components(analysis.number("are (\\d+) components"));
      case BETWEENNESS -> result -> result.dependencies(dependencySum);
    };
  }

  /** Returns the bucket width at which GAP's shortest paths are fastest, and keeps it in a file. */
  private int bestDelta() throws IOException {
    Path kept = runner.file(graph.name + "-" + runner.threads() + ".delta");
    if (BenchmarkGraph.isStale(kept, graph.weighted)) {
      List<Object> command = List.of(gapCommand(Algorithm.SHORTEST_PATHS), "-f", graph.weighted);
      int best = 0;
      double least = Double.MAX_VALUE;
      int farSlowerInARow = 0;
      // One slow width may be noise, so the sweep ends only after two.
      for (int i = 0; i < DELTAS.size() && farSlowerInARow < 2; i++) {
        double seconds = trialSeconds(runner.run(command, "-n4", "-d", DELTAS.get(i)));
        farSlowerInARow = seconds > 1.3 * least ? farSlowerInARow + 1 : 0;
        if (seconds < least) {
          least = seconds;
          best = DELTAS.get(i);
        }
      }
      Files.writeString(kept, Integer.toString(best));
    }
    return Integer.parseInt(Files.readString(kept).strip());
  }

  /** Times the opening of each system's binary file, from the page cache. */
  void opening() throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < TRIALS * rounds; round++) {
      ProcessRunner.Run theirs = runner.run(gap.resolve("bfs"), "-n1", "-f", graph.serialized);
      times.add(
          runner.job("spmv", graph.binary, "--iterations", 0).figure("loadSeconds"),
          Double.parseDouble(theirs.find("Read Time:\\s*(\\S+)").group(1)));
    }
    times.print(graph.name, "Opening a .cruet file, against a .sg file");
  }

  /** Runs the built-in PageRank's source as a user's file, with the built-in as the peer. */
  void usersCopy() throws IOException {
    String source =
        Files.readString(
            ProcessRunner.ROOT.resolve("apps/src/main/java/io/cruet/apps/PageRank.java"));
    Path copy =
        Files.writeString(
            runner.file("PageRank.java"), source.replace("package io.cruet.apps;", ""));
    List<Object> options = List.of("--iterations", Algorithm.ITERATIONS, "--repeat", TRIALS);
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      double builtIn = runner.job("pagerank", graph.text, options).figure("computeSeconds");
      times.add(runner.job(copy, graph.text, options).figure("computeSeconds"), builtIn);
    }
    times.print(graph.name, "A user's copy of PageRank, against the built-in");
  }

  /**
   * Times triangle counting and clustering coefficients against GAP's triangle counting, on the
   * edges made undirected. Only the count is checked, because GAP has no clustering coefficients.
   */
  void triangles() throws IOException {
    for (String program : List.of("triangles", "lcc")) {
      Comparison times = new Comparison();
      long peakBytes = 0;
      for (int round = 0; round < rounds; round++) {
        ProcessRunner.Run theirs =
            runner.run(gap.resolve("tc"), "-s", "-f", graph.text, "-a", "-n", TRIALS);
        ProcessRunner.Job ours = runner.job(program, graph.text, "--repeat", TRIALS);
        JsonNode total = ours.stats().at("/figures/triangles");
        if (program.equals("triangles") && total.asLong() != theirs.number("(\\d+) triangles")) {
          throw new IllegalStateException(
              "the answers disagree: Cruet finds " + total + " triangles");
        }
        times.add(ours.figure("computeSeconds"), trialSeconds(theirs));
        peakBytes = Math.max(peakBytes, ours.run().peakBytes());
      }
      times.print(graph.name, program + ", in " + peakBytes / 1_000_000 + " MB, against tc");
    }
  }

  /** Returns the median time of GAP's trials, without the first, which starts its threads. */
  private static double trialSeconds(ProcessRunner.Run gap) {
    return Comparison.median(
        Pattern.compile("Trial Time:\\s*(\\S+)")
            .matcher(gap.output())
            .results()
            .skip(1)
            .map(trial -> Double.valueOf(trial.group(1)))
            .toList());
  }
}
