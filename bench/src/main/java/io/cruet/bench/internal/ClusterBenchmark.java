package io.cruet.bench.internal;

import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Times a cluster of two single-threaded workers against embedded mode with two threads. It also
 * times the barrier, recovery, and a small block cache.
 */
final class ClusterBenchmark {
  private static final int TRIALS = 3;
  private static final int STEPS = 5000;
  private static final List<Object> PAGERANK = List.of("--iterations", 20, "--repeat", TRIALS);

  private static final String IDLE =
      """
      public class Idle extends io.cruet.api.LongVertex {
        @Override public void compute(io.cruet.api.LongMessages messages) {}
      }
      """;

  private interface Side {
    ProcessRunner.Job run() throws IOException;
  }

  private ClusterBenchmark() {}

  static void run(ProcessRunner runner, Path graph, int rounds) throws IOException {
    for (String transport : List.of("shm", "tcp")) {
      try (BenchmarkCluster cluster =
          BenchmarkCluster.withGraph(runner, "cluster", graph, "--transport", transport)) {
        if (transport.equals("tcp")) {
          TcpBenchmark.run(cluster.folder, rounds);
          barrier(runner, cluster.folder, rounds);
        }
        compare(
                runner,
                () -> pageRank(runner, cluster),
                () -> runner.job("pagerank", graph, PAGERANK),
                rounds)
            .print(
                String.valueOf(graph.getFileName()),
                "PageRank over " + transport + ", against embedded");
        compare(
                runner,
                () -> pageRank(runner, cluster),
                () -> pageRank(runner, cluster, "--no-recovery"),
                rounds)
            .print(String.valueOf(graph.getFileName()), "The same, against no recovery");
      }
    }
  }

  /**
   * Kills one of two workers during PageRank, and times the recovery against two supersteps of the
   * surviving worker.
   */
  static void resuming(ProcessRunner runner, Path graph, int rounds) throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      try (BenchmarkCluster cluster = BenchmarkCluster.pinned(runner, graph)) {
        List<Object> job = List.of("--cluster", cluster.folder, "--iterations");
        runner.job("pagerank", BenchmarkCluster.GRAPH, job, 3);
        double midway = runner.job("pagerank", BenchmarkCluster.GRAPH, job, 10).run().seconds();
        CompletableFuture.delayedExecutor((long) (1000 * midway), TimeUnit.MILLISECONDS)
            .execute(cluster.workers.get(1)::destroyForcibly);
        runner.job("pagerank", BenchmarkCluster.GRAPH, job, 40);
        double millis =
            new ProcessRunner.Run(
                    0, 0, Files.readString(cluster.folder.resolve("logs/master-1.log")))
                .number("(\\d+) ms after the loss");
        times.add(
            millis / 1000,
            runner.job("pagerank", BenchmarkCluster.GRAPH, job, 10).figure("computeSeconds") / 5);
      }
    }
    times.print(
        String.valueOf(graph.getFileName()),
        "From noticing a death to the end of that superstep, against two of the survivor's");
  }

  /**
   * Repeats an experiment of the Carafe paper: it times workers whose caches hold eight blocks
   * against workers that cache the whole graph.
   */
  static void smallCache(ProcessRunner runner, Path graph, int rounds) throws IOException {
    for (String transport : List.of("shm", "tcp")) {
      try (BenchmarkCluster small =
              BenchmarkCluster.withGraph(
                  runner,
                  "small",
                  graph,
                  "--transport",
                  transport,
                  "--cache",
                  "2M",
                  "--block",
                  "256K");
          BenchmarkCluster large =
              BenchmarkCluster.withGraph(runner, "cluster", graph, "--transport", transport)) {
        compare(runner, () -> pageRank(runner, small), () -> pageRank(runner, large), rounds)
            .print(
                String.valueOf(graph.getFileName()),
                "PageRank over " + transport + " with 8 blocks, against a warm cache");
      }
    }
  }

  private static ProcessRunner.Job pageRank(
      ProcessRunner runner, BenchmarkCluster cluster, Object... options) throws IOException {
    return runner.job(
        "pagerank",
        BenchmarkCluster.GRAPH,
        PAGERANK,
        "--cluster",
        cluster.folder,
        Arrays.asList(options));
  }

  private static Comparison compare(ProcessRunner runner, Side ours, Side peer, int rounds)
      throws IOException {
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      double theirs = peer.run().figure("computeSeconds");
      double[] expected = runner.values();
      times.add(ours.run().figure("computeSeconds"), theirs);
      if (ResultVerifier.difference(runner.values(), expected) > 1e-9) {
        throw new IllegalStateException("the answers disagree: the two sides' ranks differ");
      }
    }
    return times;
  }

  private static void barrier(ProcessRunner runner, Path cluster, int rounds) throws IOException {
    Path program = Files.writeString(runner.file("Idle.java"), IDLE);
    Path pair = Files.writeString(runner.file("pair.txt"), "1 2\n");
    Comparison times = new Comparison();
    try (ZooKeeperSession zooKeeper = new ZooKeeperSession(ClusterSettings.read(cluster))) {
      zooKeeper.ensure("/bench");
      for (int round = 0; round < rounds; round++) {
        ProcessRunner.Job idle =
            runner.job(
                program, pair, "--iterations", STEPS - 1, "--repeat", TRIALS, "--cluster", cluster);
        List<Double> writes = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
          long start = System.nanoTime();
          IntStream.range(0, STEPS)
              .forEach(
                  i ->
                      zooKeeper.call(
                          curator -> curator.setData().forPath("/bench", new byte[200])));
          writes.add((System.nanoTime() - start) / 1e6 / STEPS);
        }
        times.add(1000 * idle.figure("computeSeconds") / STEPS, Comparison.median(writes));
      }
    }
    times.print("", "Milliseconds for an empty superstep, against a ZooKeeper write");
  }
}
