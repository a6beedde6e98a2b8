package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Measures each of the engine's optimisations by timing the same job with it and without it. */
final class OptimizationBenchmark {
  private static final int TRIALS = 3;

  private static final String OBJECTS =
      """
      public class Best extends io.cruet.api.Vertex<Best.Offer, Best.Offer> {
        record Offer(long id, double score) {}
        public void compute(Iterable<Offer> offers) {
          Offer best = superstep() == 0 ? new Offer(id(), outDegree()) : value();
          for (Offer offer : offers) if (offer.score() > best.score()) best = offer;
          setValue(best);
          if (superstep() < 4) sendToNeighbors(best); else voteToHalt();
        }
      }
      """;

  private static final String SMALLEST_LABEL =
      """
      import io.cruet.api.*;
      public class SmallestLabel extends LongVertex {
        public LongCombiner combiner() { return LongCombiner.MIN; }
        public boolean isMonotone() { return true; }
        public void compute(LongMessages messages) {
          long label = superstep() == 0 ? id() : messages.next();
          if (superstep() == 0 || label < value()) { setValue(label); sendToNeighbors(label); }
          voteToHalt();
        }
      }
      """;

  private final ProcessRunner runner;
  private final BenchmarkGraph skewed;
  private final BenchmarkGraph roads;
  private final int rounds;
  private final Path smallestLabel;

  OptimizationBenchmark(
      ProcessRunner runner, BenchmarkGraph skewed, BenchmarkGraph roads, int rounds)
      throws IOException {
    this.runner = runner;
    this.skewed = skewed;
    this.roads = roads;
    this.rounds = rounds;
    this.smallestLabel = Files.writeString(runner.file("SmallestLabel.java"), SMALLEST_LABEL);
  }

  /**
   * Runs a job with two sets of options, compares the sums of the named figures of {@code --stats},
   * and checks that the results agree.
   */
  private void compare(
      BenchmarkGraph graph,
      String measure,
      List<Object> job,
      List<Object> with,
      List<Object> without,
      String... figures)
      throws IOException {
    Comparison totals = new Comparison();
    double difference = 0;
    for (int round = 0; round < rounds; round++) {
      ProcessRunner.Job off =
          runner.job(job.get(0), (Path) job.get(1), job.subList(2, job.size()), without);
      double[] expected = runner.values();
      ProcessRunner.Job on =
          runner.job(job.get(0), (Path) job.get(1), job.subList(2, job.size()), with);
      difference = Math.max(difference, ResultVerifier.difference(runner.values(), expected));
      totals.add(
          Stream.of(figures).mapToDouble(on::figure).sum(),
          Stream.of(figures).mapToDouble(off::figure).sum());
    }
    if (difference > (with.contains("finish-early") ? 1e-3 : 1e-9)) {
      throw new IllegalStateException("the answers disagree by " + difference + " in: " + measure);
    }
    totals.print(
        graph.name,
        measure
            + (difference > 1e-9
                ? String.format(Locale.ROOT, ", off by at most %.0e", difference)
                : ""));
  }

  private void technique(BenchmarkGraph graph, String technique, List<Object> job)
      throws IOException {
    compare(
        graph,
        technique + ", in " + job.get(0),
        job,
        List.of("--repeat", TRIALS, "--with", technique),
        List.of("--repeat", TRIALS, "--without", technique),
        "computeSeconds");
  }

  void run() throws IOException {
    List<Object> search = List.of("bfs", skewed.binary, "--source", skewed.source);
    List<Object> ranks = List.of("pagerank", skewed.binary, "--iterations", 20);
    List<Object> adjacency = List.of("--layout", "adjacency");
    compare(
        skewed,
        "The edge array, in spmv with its building",
        List.of("spmv", skewed.text),
        List.of(),
        adjacency,
        "prepareSeconds",
        "computeSeconds");
    compare(
        skewed,
        "No in-edges, in bfs with its building",
        search,
        List.of(),
        adjacency,
        "prepareSeconds",
        "computeSeconds");
    compare(
        skewed,
        "The grid, in pagerank with its building",
        ranks,
        List.of("--layout", "grid"),
        adjacency,
        "prepareSeconds",
        "computeSeconds");
    technique(skewed, "early-exit", search);
    technique(
        skewed, "start-late", List.of("widest-path", skewed.binary, "--source", skewed.source));
    technique(skewed, "finish-early", List.of("pagerank", skewed.binary, "--iterations", 40));
    technique(roads, "local-rounds", List.of("sssp", roads.binary, "--source", roads.source));
    technique(roads, "shortcut", List.of("pagerank", roads.binary, "--iterations", 20));
    jvmOption(
        "Huge pages, in pagerank",
        "-XX:-UseTransparentHugePages",
        ranks,
        job -> job.figure("computeSeconds"));
    // The launcher uses no class archive when it is given an -Xshare option.
    jvmOption(
        "Class-data sharing, in a whole command on a tiny graph",
        "-Xshare:auto",
        List.of("pagerank", ProcessRunner.ROOT.resolve("examples/kitchen.txt")),
        job -> job.run().seconds());
    onCluster();
  }

  private void onCluster() throws IOException {
    try (BenchmarkCluster cluster =
        BenchmarkCluster.withGraph(runner, "cluster", roads.binary, "--transport", "tcp")) {
      List<Object> personal =
          List.of(
              "pagerank",
              BenchmarkCluster.GRAPH,
              "--iterations",
              20,
              "--source",
              roads.source,
              "--cluster",
              cluster.folder);
      technique(roads, "sparse-index", personal);
      technique(roads, "changes-only", personal);
    }
  }

  private void jvmOption(
      String measure, String off, List<Object> job, ToDoubleFunction<ProcessRunner.Job> figure)
      throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < Math.max(TRIALS, rounds); round++) {
      times.add(
          figure.applyAsDouble(
              runner.job(job.get(0), (Path) job.get(1), job.subList(2, job.size()))),
          figure.applyAsDouble(
              runner
                  .withJavaOptions(off)
                  .job(job.get(0), (Path) job.get(1), job.subList(2, job.size()))));
    }
    times.print(job.get(1).equals(skewed.binary) ? skewed.name : "", measure);
  }

  void barriers() throws IOException {
    try (BenchmarkCluster cluster = BenchmarkCluster.withGraph(runner, "cluster", roads.binary)) {
      for (List<Object> program :
          List.of(
              List.<Object>of("sssp", BenchmarkCluster.GRAPH, "--source", roads.source),
              List.<Object>of(smallestLabel, BenchmarkCluster.GRAPH))) {
        compare(
            roads,
            "Barriers of "
                + Path.of(program.get(0).toString()).getFileName()
                + " on a cluster, against no local rounds",
            program,
            List.of("--cluster", cluster.folder),
            List.of("--cluster", cluster.folder, "--without", "local-rounds"),
            "supersteps");
      }
    }
  }

  void threads() throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      List<Object> options = List.of("--iterations", 20, "--repeat", TRIALS);
      times.add(
          runner.withThreads(1).job("pagerank", skewed.binary, options).figure("computeSeconds"),
          runner.job("pagerank", skewed.binary, options).figure("computeSeconds"));
    }
    times.print(skewed.name, "PageRank on one thread, against " + runner.threads());
  }

  /** Reports messages a second. The peer is PageRank, whose messages are combined. */
  void messages(Path graph) throws IOException {
    Path objects = Files.writeString(runner.file("Best.java"), OBJECTS);
    for (Object program : List.of("cdlp", objects)) {
      Comparison rates = new Comparison();
      for (int round = 0; round < rounds; round++) {
        rates.add(rateOf(program, graph), rateOf("pagerank", graph));
      }
      rates.print(
          String.valueOf(graph.getFileName()),
          "Millions of messages a second, "
              + (program.equals(objects) ? "as records" : "in cdlp")
              + ", against pagerank");
    }
  }

  private double rateOf(Object program, Path graph) throws IOException {
    ProcessRunner.Job job = runner.job(program, graph, "--iterations", 10, "--repeat", 5);
    return job.figure("messages") / job.figure("computeSeconds") / 1e6;
  }

  /**
   * Times PageRank on workers that have already run nine other programs against new workers. That
   * shows whether the JIT compiler's old profiles slow a later program.
   */
  void tenthProgram(Path graph, String source) throws IOException {
    for (List<Object> options :
        List.of(List.<Object>of(), List.<Object>of("--without", "fresh-loops"))) {
      try (BenchmarkCluster used = BenchmarkCluster.withGraph(runner, "used", graph);
          BenchmarkCluster fresh = BenchmarkCluster.withGraph(runner, "cluster", graph)) {
        for (Object program :
            List.of(
                "bfs",
                "sssp",
                "widest-path",
                "betweenness",
                "wcc",
                "cdlp",
                "spmv",
                "tunkrank",
                smallestLabel)) {
          boolean searches = List.of("bfs", "sssp", "widest-path", "betweenness").contains(program);
          runner.job(
              program,
              BenchmarkCluster.GRAPH,
              "--cluster",
              used.folder,
              options,
              searches ? List.of("--source", source) : List.of("--iterations", 4));
        }
        Comparison times = new Comparison();
        for (int round = 0; round < Math.max(TRIALS, rounds); round++) {
          List<Object> ranks =
              List.of("--iterations", 20, "--repeat", TRIALS, options, "--cluster");
          times.add(
              runner
                  .job("pagerank", BenchmarkCluster.GRAPH, ranks, used.folder)
                  .figure("computeSeconds"),
              runner
                  .job("pagerank", BenchmarkCluster.GRAPH, ranks, fresh.folder)
                  .figure("computeSeconds"));
        }
        times.print(
            String.valueOf(graph.getFileName()),
            "PageRank as a worker's tenth program, against its first"
                + (options.isEmpty() ? "" : ", without fresh-loops"));
      }
    }
  }
}
