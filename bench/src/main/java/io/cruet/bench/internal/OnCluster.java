package io.cruet.bench.internal;

import io.cruet.store.internal.trust.ClusterSettings;
import io.cruet.store.internal.zk.Keeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * A cluster of two workers with one thread each, against embedded mode with two, and its barrier
 * against ZooKeeper's own writes.
 */
final class OnCluster {
  private static final int TRIALS = 5;
  private static final int STEPS = 5000;

  private static final String IDLE =
      """
      public class Idle extends io.cruet.api.LongVertex {
        @Override public void compute(io.cruet.api.LongMessages messages) {}
      }
      """;

  private OnCluster() {}

  static void run(Runner runner, Path graph, int rounds) throws IOException {
    for (String transport : List.of("shm", "tcp")) {
      Path cluster = runner.file("cluster");
      FileUtils.deleteDirectory(cluster.toFile());
      runner.cruet(
          "cluster",
          "start",
          cluster,
          "--workers",
          2,
          "--stores",
          2,
          "--threads",
          1,
          "--transport",
          transport);
      try {
        if (transport.equals("tcp")) {
          Sockets.run(cluster, rounds);
          barrier(runner, cluster, rounds);
        }
        pageRank(runner, cluster, graph, transport, rounds);
      } finally {
        runner.cruet("cluster", "stop", cluster);
      }
    }
  }

  private static void pageRank(
      Runner runner, Path cluster, Path graph, String transport, int rounds) throws IOException {
    runner.cruet("import", graph, "--name", "bench", "--cluster", cluster);
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      Runner.Job embedded = runner.job("pagerank", graph, "--iterations", 20, "--repeat", TRIALS);
      double[] expected = ranks(runner);
      Runner.Job remote =
          runner.job(
              "pagerank",
              Path.of("bench"),
              "--iterations",
              20,
              "--repeat",
              TRIALS,
              "--cluster",
              cluster);
      double[] found = ranks(runner);
      if (found.length != expected.length
          || IntStream.range(0, found.length)
              .anyMatch(i -> Math.abs(found[i] / expected[i] - 1) > 1e-9)) {
        throw new IllegalStateException(
            "the answers disagree: the cluster's ranks are not the embedded ones");
      }
      times.add(remote.figure("computeSeconds"), 0, embedded.figure("computeSeconds"));
    }
    times.print(
        String.valueOf(graph.getFileName()), "PageRank over " + transport + ", against embedded");
  }

  private static double[] ranks(Runner runner) throws IOException {
    try (Stream<String> lines = Files.lines(runner.resultFile())) {
      return lines
          .skip(1)
          .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf('\t'))))
          .toArray();
    }
  }

  private static void barrier(Runner runner, Path cluster, int rounds) throws IOException {
    Path program = Files.writeString(runner.file("Idle.java"), IDLE);
    Path pair = Files.writeString(runner.file("pair.txt"), "1 2\n");
    Comparison times = new Comparison();
    try (Keeper keeper = new Keeper(ClusterSettings.read(cluster))) {
      keeper.ensure("/bench");
      for (int round = 0; round < rounds; round++) {
        Runner.Job idle =
            runner.job(
                program, pair, "--iterations", STEPS - 1, "--repeat", TRIALS, "--cluster", cluster);
        List<Double> writes = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
          long start = System.nanoTime();
          IntStream.range(0, STEPS)
              .forEach(
                  i -> keeper.call(curator -> curator.setData().forPath("/bench", new byte[200])));
          writes.add((System.nanoTime() - start) / 1e6 / STEPS);
        }
        times.add(1000 * idle.figure("computeSeconds") / STEPS, 0, Comparison.median(writes));
      }
    }
    times.print("", "Milliseconds for an empty superstep, against a ZooKeeper write");
  }
}
