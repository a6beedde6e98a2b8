package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;

/**
 * Measures load balancing between two single-threaded workers, each pinned to its own processor. A
 * busy process on the second processor halves that worker's speed.
 */
final class LoadBalanceBenchmark {
  private static final List<Object> RANKS = List.of("--iterations", 20, "--repeat", 3);
  private static final double BALANCED_BELOW = 1.15;

  private final ProcessRunner runner;
  private final Path graph;
  private final int rounds;
  private final String name;

  LoadBalanceBenchmark(ProcessRunner runner, Path graph, int rounds) {
    this.runner = runner;
    this.graph = graph;
    this.rounds = rounds;
    this.name = String.valueOf(graph.getFileName());
  }

  private static Process compete() throws IOException {
    return new ProcessBuilder("taskset", "-c", "1", "sh", "-c", "while :; do :; done").start();
  }

  private ProcessRunner.Job ranks(BenchmarkCluster cluster, Object... options) throws IOException {
    return runner.job(
        "pagerank", BenchmarkCluster.GRAPH, "--cluster", cluster.folder, Arrays.asList(options));
  }

  void run() throws IOException {
    Process competitor = compete();
    try (BenchmarkCluster cluster =
        BenchmarkCluster.pinned(runner, graph, "--capacity", "profile")) {
      ranks(cluster, "--iterations", 5);
      Comparison byProfile = new Comparison();
      Comparison byShifting = new Comparison();
      for (int round = 0; round < rounds; round++) {
        double equal =
            ranks(cluster, RANKS, "--without", "shifting,capacity").figure("computeSeconds");
        byProfile.add(
            equal, ranks(cluster, RANKS, "--without", "shifting").figure("computeSeconds"));
        byShifting.add(
            equal, ranks(cluster, RANKS, "--without", "capacity").figure("computeSeconds"));
      }
      byProfile.print(name, "PageRank with a slow worker and equal shares, against profiles alone");
      byShifting.print(name, "The same, against shifting alone");
      competitor.destroy();
      Comparison overhead = new Comparison();
      List<Double> supersteps = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        ProcessRunner.Job unshifted = ranks(cluster, RANKS, "--without", "shifting,capacity");
        overhead.add(
            ranks(cluster, RANKS, "--without", "capacity").figure("computeSeconds"),
            unshifted.figure("computeSeconds"));
        supersteps.add(
            (double)
                recoveryFromSlowdown(
                    cluster, unshifted.run().seconds() - 2 * unshifted.figure("computeSeconds")));
      }
      overhead.print(name, "PageRank on even workers with shifting, against none");
      Comparison.printAlone(
          name,
          "Supersteps from a slowdown to an imbalance under " + BALANCED_BELOW,
          Comparison.median(supersteps));
    } finally {
      competitor.destroy();
    }
  }

  /**
   * Starts the competing process {@code seconds} into a job. Returns how many supersteps pass from
   * the first of two unbalanced ones in a row until the load is even again.
   */
  private int recoveryFromSlowdown(BenchmarkCluster cluster, double seconds) throws IOException {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Future<Process> competitor =
        timer.schedule(
            LoadBalanceBenchmark::compete, (long) (1000 * seconds), TimeUnit.MILLISECONDS);
    try {
      List<Double> imbalances = new ArrayList<>();
      ranks(cluster, "--iterations", 60, "--without", "capacity")
          .stats()
          .get("recentImbalances")
          .forEach(ratio -> imbalances.add(ratio.asDouble()));
      int first =
          IntStream.range(2, imbalances.size() - 1)
              .filter(i -> Math.min(imbalances.get(i), imbalances.get(i + 1)) > 1.5)
              .findFirst()
              .orElseThrow(() -> new IllegalStateException("no slowdown shows in " + imbalances));
      return IntStream.range(first, imbalances.size())
              .filter(i -> imbalances.get(i) < BALANCED_BELOW)
              .findFirst()
              .orElse(imbalances.size())
          - first;
    } finally {
      timer.shutdown();
      try {
        competitor.get(1, TimeUnit.MINUTES).destroy();
      } catch (ExecutionException | InterruptedException | TimeoutException e) {
        System.err.println("bench: the competing process did not start: " + e);
      }
    }
  }

  /**
   * Repeats an experiment of the Carafe paper: it compares ways to balance partitions on a
   * power-law graph whose hubs have the lowest ids.
   */
  static void balances(ProcessRunner runner, int rounds) throws IOException {
    Path graph = runner.file("natural.txt");
    if (!Files.exists(graph)) {
      runner.cruet("generate", "powerlaw", "--vertices", 2_000_000, "--edges", 16_000_000, graph);
    }
    LoadBalanceBenchmark trial = new LoadBalanceBenchmark(runner, graph, rounds);
    try (BenchmarkCluster cluster = BenchmarkCluster.pinned(runner, graph)) {
      trial.ranks(cluster, RANKS);
      for (String balance : List.of("vertices", "edges")) {
        Comparison times = new Comparison();
        Comparison imbalances = new Comparison();
        for (int round = 0; round < rounds; round++) {
          ProcessRunner.Job plain =
              trial.ranks(cluster, RANKS, "--without", "shifting", "--balance", balance);
          ProcessRunner.Job weighted = trial.ranks(cluster, RANKS, "--without", "shifting");
          times.add(plain.figure("computeSeconds"), weighted.figure("computeSeconds"));
          imbalances.add(plain.figure("imbalance"), weighted.figure("imbalance"));
        }
        times.print(trial.name, "PageRank balanced by " + balance + ", against by weight");
        imbalances.print(trial.name, "The imbalance of each");
      }
    }
  }
}
