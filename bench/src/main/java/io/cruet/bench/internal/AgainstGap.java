package io.cruet.bench.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The comparisons with GAP on one graph. */
final class AgainstGap {
  /** Trials in one process, of which GAP's first is dropped and ours merely counts as one. */
  private static final int TRIALS = 5;

  private interface Check {
    void check(Agreement ours, Runner.Run theirs) throws IOException;
  }

  private final Runner runner;
  private final Path gap;
  private final Workload graph;
  private final int rounds;

  AgainstGap(Runner runner, Path gap, Workload graph, int rounds) {
    this.runner = runner;
    this.gap = gap;
    this.graph = graph;
    this.rounds = rounds;
  }

  void kernels() throws IOException {
    List<Object> from = List.of("--source", graph.source);
    kernel(
        "PageRank, 20 iterations",
        "pagerank",
        List.of("--iterations", 20),
        List.of(gap.resolve("pr_spmv"), "-i20", "-t0", "-f", graph.serialized),
        Agreement::ranks);
    kernel(
        "BFS",
        "bfs",
        from,
        List.of(gap.resolve("bfs"), "-r", graph.source, "-f", graph.serialized),
        (ours, theirs) -> ours.distances(theirs, false));
    kernel(
        "Shortest paths",
        "sssp",
        from,
        List.of(gap.resolve("sssp"), "-r", graph.source, "-d", graph.delta, "-f", graph.weighted),
        (ours, theirs) -> ours.distances(theirs, true));
    kernel(
        "Components",
        "wcc",
        List.of(),
        List.of(gap.resolve("cc"), "-f", graph.serialized),
        Agreement::components);
  }

  private void kernel(
      String measure, String program, List<Object> options, List<Object> peer, Check check)
      throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      Runner.Run theirs = runner.run(peer, "-a", "-n", TRIALS);
      Runner.Job ours = runner.job(program, graph.text, options, "--repeat", TRIALS);
      if (round == 0) {
        check.check(new Agreement(graph, runner.resultFile()), theirs);
      }

      times.add(ours.figure("computeSeconds"), ours.figure("prepareSeconds"), trialSeconds(theirs));
    }
    times.print(graph.name, measure);
  }

  /** Each side reads its own binary form, from the page cache. */
  void opening() throws IOException {
    Path file = runner.file(graph.name + ".cruet");
    runner.cruet("convert", graph.text, file);
    Comparison times = new Comparison();
    for (int round = 0; round < TRIALS * rounds; round++) {
      Runner.Run theirs = runner.run(gap.resolve("bfs"), "-n1", "-f", graph.serialized);
      times.add(
          runner.job("spmv", file, "--iterations", 0).figure("loadSeconds"),
          0,
          Double.parseDouble(theirs.find("Read Time:\\s*(\\S+)").group(1)));
    }
    times.print(graph.name, "Opening a .cruet file, against a .sg file");
  }

  void wholeCommand() throws IOException {
    Comparison times = new Comparison();
    Comparison memory = new Comparison();
    for (int round = 0; round < rounds; round++) {
      Runner.Run theirs =
          runner.run(gap.resolve("pr_spmv"), "-i20", "-t0", "-n1", "-f", graph.text);
      Runner.Job ours = runner.job("pagerank", graph.text, "--iterations", 20);
      times.add(ours.run().seconds(), 0, theirs.seconds());
      memory.add(
          ours.run().peakBytes() / ours.figure("edges"),
          0,
          theirs.peakBytes() / ours.figure("edges"));
    }
    times.print(graph.name, "Text file to written ranks");
    memory.print(graph.name, "Peak bytes an edge for that");
  }

  /** Runs the built-in PageRank's source as a user's file, with the built-in as the peer. */
  void usersCopy() throws IOException {
    String source =
        Files.readString(Runner.ROOT.resolve("apps/src/main/java/io/cruet/apps/PageRank.java"));
    Path copy =
        Files.writeString(
            runner.file("PageRank.java"), source.replace("package io.cruet.apps;", ""));
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      Runner.Job builtIn =
          runner.job("pagerank", graph.text, "--iterations", 20, "--repeat", TRIALS);
      Runner.Job copied = runner.job(copy, graph.text, "--iterations", 20, "--repeat", TRIALS);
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
        Runner.Run theirs =
            runner.run(gap.resolve("tc"), "-s", "-f", graph.text, "-a", "-n", TRIALS);
        Runner.Job ours = runner.job(program, graph.text, "--repeat", TRIALS);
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

  private static double trialSeconds(Runner.Run gap) {
    return Comparison.median(
        Pattern.compile("Trial Time:\\s*(\\S+)")
            .matcher(gap.output())
            .results()
            .skip(1)
            .map(trial -> Double.valueOf(trial.group(1)))
            .toList());
  }
}
