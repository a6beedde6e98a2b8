package io.cruet.bench.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The comparisons with GAP on one graph. */
final class GapBenchmark {
  /** Trials in one process, of which GAP's first is dropped and ours merely counts as one. */
  private static final int TRIALS = 5;

  /** A kernel of under a second takes the JIT compiler several runs. */
  private static final int SHORT_TRIALS = 9;

  private interface Check {
    void check(ResultVerifier ours, ProcessRunner.Run theirs, int source) throws IOException;
  }

  /**
   * One algorithm on both sides. GAP's command lacks only the file, and the source if it is a
   * search.
   */
  private record Kernel(
      String measure,
      List<Object> ours,
      List<Object> theirs,
      boolean searches,
      double target,
      Check check) {}

  private final ProcessRunner runner;
  private final Path gap;
  private final BenchmarkGraph graph;
  private final int rounds;
  private final RatioChart chart;
  private final boolean roads;
  private final Map<Integer, Double> innerVertices = new HashMap<>();

  GapBenchmark(ProcessRunner runner, Path gap, BenchmarkGraph graph, int rounds, RatioChart chart) {
    this.runner = runner;
    this.gap = gap;
    this.graph = graph;
    this.rounds = rounds;
    this.chart = chart;
    this.roads = graph.name.startsWith("road");
  }

  private List<Kernel> all() {
    return List.of(
        new Kernel(
            "PageRank, 20 iterations",
            List.of("pagerank", "--iterations", 20),
            List.of(gap.resolve("pr_spmv"), "-i20", "-t0"),
            false,
            roads ? 1.25 : 0.75,
            (ours, theirs, source) -> ours.ranks(theirs)),
        new Kernel(
            "BFS",
            List.of("bfs"),
            List.of(gap.resolve("bfs")),
            true,
            1.5,
            (ours, theirs, source) -> {
              ours.distances(theirs, source, false);
              innerVertices.put(source, ours.innerVertices());
            }),
        new Kernel(
            "Shortest paths",
            List.of("sssp"),
            List.of(gap.resolve("sssp"), "-d", graph.delta),
            true,
            roads ? 1.5 : 1,
            (ours, theirs, source) -> ours.distances(theirs, source, true)),
        new Kernel(
            "Components",
            List.of("wcc"),
            List.of(gap.resolve("cc")),
            false,
            1.5,
            (ours, theirs, source) -> ours.components(theirs)),
        new Kernel(
            "Betweenness, one source",
            List.of("betweenness"),
            List.of(gap.resolve("bc"), "-i1"),
            true,
            roads ? 1.5 : 0.5,
            (ours, theirs, source) ->
                ours.dependencies(requireNonNull(innerVertices.get(source)))));
  }

  private ProcessRunner.Run theirs(Kernel kernel, int source, Object... more) throws IOException {
    return runner.run(kernel.theirs(), kernel.searches() ? List.of("-r", source) : List.of(), more);
  }

  private ProcessRunner.Job ours(Kernel kernel, int source, Path file, Object... more)
      throws IOException {
    return runner.job(
        kernel.ours().get(0),
        file,
        kernel.ours().subList(1, kernel.ours().size()),
        kernel.searches() ? List.of("--source", source) : List.of(),
        more);
  }

  /** Each round of a search has a source of its own. */
  void kernels() throws IOException {
    for (Kernel kernel : all()) {
      Comparison times = new Comparison();
      for (int round = 0; round < rounds; round++) {
        int source = graph.sources[round % graph.sources.length];
        ProcessRunner.Run theirs =
            theirs(
                kernel,
                source,
                "-a",
                "-n",
                TRIALS,
                "-f",
                kernel.ours().contains("sssp") ? graph.weighted : graph.serialized);
        ProcessRunner.Job ours =
            ours(
                kernel,
                source,
                graph.binary,
                "--repeat",
                kernel.ours().contains("pagerank") ? TRIALS : SHORT_TRIALS);
        if (round == 0 || kernel.searches()) {
          kernel.check().check(new ResultVerifier(graph, runner.resultFile()), theirs, source);
        }
        times.add(
            ours.figure("computeSeconds"), ours.figure("prepareSeconds"), trialSeconds(theirs));
      }
      times.print(graph.name, kernel.measure());
      chart.add(graph.name, kernel.measure(), times.ratio(), kernel.target());
    }
  }

  /**
   * From the text file to the end of the process, once for each algorithm but PageRank. GAP writes
   * no result.
   */
  void otherCommands() throws IOException {
    for (Kernel kernel : all().stream().skip(1).toList()) {
      Comparison times = new Comparison();
      ProcessRunner.Job ours = ours(kernel, graph.sources[0], graph.text);
      times.add(
          ours.run().seconds(),
          ours.figure("prepareSeconds"),
          theirs(kernel, graph.sources[0], "-n1", "-f", graph.text).seconds());
      times.print(graph.name, kernel.measure() + ", whole command");
    }
  }

  /** Each side reads its own binary form, from the page cache. */
  void opening() throws IOException {

    Comparison times = new Comparison();
    for (int round = 0; round < TRIALS * rounds; round++) {
      ProcessRunner.Run theirs = runner.run(gap.resolve("bfs"), "-n1", "-f", graph.serialized);
      times.add(
          runner.job("spmv", graph.binary, "--iterations", 0).figure("loadSeconds"),
          0,
          Double.parseDouble(theirs.find("Read Time:\\s*(\\S+)").group(1)));
    }
    times.print(graph.name, "Opening a .cruet file, against a .sg file");
  }

  void wholeCommand() throws IOException {
    Comparison times = new Comparison();
    Comparison memory = new Comparison();
    for (int round = 0; round < rounds; round++) {
      ProcessRunner.Run theirs =
          runner.run(gap.resolve("pr_spmv"), "-i20", "-t0", "-n1", "-f", graph.text);
      ProcessRunner.Job ours = runner.job("pagerank", graph.text, "--iterations", 20);
      times.add(ours.run().seconds(), ours.figure("prepareSeconds"), theirs.seconds());
      memory.add(
          ours.run().peakBytes() / ours.figure("edges"),
          0,
          theirs.peakBytes() / ours.figure("edges"));
    }
    times.print(graph.name, "Text file to written ranks");
    chart.add(graph.name, "Text file to written ranks", times.ratio(), roads ? 0.75 : 0.5);
    memory.print(graph.name, "Peak bytes an edge for that");
  }

  /** Runs the built-in PageRank's source as a user's file, with the built-in as the peer. */
  void usersCopy() throws IOException {
    String source =
        Files.readString(
            ProcessRunner.ROOT.resolve("apps/src/main/java/io/cruet/apps/PageRank.java"));
    Path copy =
        Files.writeString(
            runner.file("PageRank.java"), source.replace("package io.cruet.apps;", ""));
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      ProcessRunner.Job builtIn =
          runner.job("pagerank", graph.text, "--iterations", 20, "--repeat", TRIALS);
      ProcessRunner.Job copied =
          runner.job(copy, graph.text, "--iterations", 20, "--repeat", TRIALS);
      times.add(copied.figure("computeSeconds"), 0, builtIn.figure("computeSeconds"));
    }
    times.print(graph.name, "A user's copy of PageRank, against the built-in");
  }

  /**
   * GAP counts triangles in the same edges, made undirected. It has no clustering coefficients to
   * check ours by.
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
        times.add(
            ours.figure("computeSeconds"), ours.figure("prepareSeconds"), trialSeconds(theirs));
        peakBytes = Math.max(peakBytes, ours.run().peakBytes());
      }
      times.print(graph.name, program + ", in " + peakBytes / 1_000_000 + " MB, against tc");
    }
  }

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
