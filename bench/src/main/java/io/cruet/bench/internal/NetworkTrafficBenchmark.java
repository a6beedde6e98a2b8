package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Compares the bytes that cross the loopback device in a dense superstep with what the model in
 * docs/scaling.md predicts.
 */
final class NetworkTrafficBenchmark {
  private static final int FEW = 5;
  private static final int MANY = 45;

  private NetworkTrafficBenchmark() {}

  /** Returns the bytes that all workers write and read together. */
  static double model(double vertices, int workers, int ranges) {
    double written = vertices * (8 + 8 + 0.5);
    double words = 8 * vertices * (workers - 1);
    double bitmaps = vertices * (1.0 / 8 + 1.0 / 64) * workers;
    double indices = 8.0 * workers * ranges * Math.max(128, 4 * ranges);
    return written + words + bitmaps + indices;
  }

  static void run(ProcessRunner runner, Path graph) throws IOException {
    for (int workers : List.of(2, 4, 8)) {
      try (BenchmarkCluster cluster =
          BenchmarkCluster.withGraph(
              runner, "cluster", graph, "--transport", "tcp", "--workers", workers)) {
        List<Object> options =
            List.of(
                "--cluster", cluster.folder, "--without", "shifting,changes-only", "--iterations");
        runner.job("pagerank", BenchmarkCluster.GRAPH, options, 1);
        long start = loopbackBytes();
        runner.job("pagerank", BenchmarkCluster.GRAPH, options, FEW);
        long middle = loopbackBytes();
        ProcessRunner.Job job = runner.job("pagerank", BenchmarkCluster.GRAPH, options, MANY);
        Comparison megabytes = new Comparison();
        megabytes.add(
            (loopbackBytes() - middle - (middle - start)) / 1e6 / (MANY - FEW),
            model(job.figure("vertices"), workers, job.stats().get("partitions").size()) / 1e6);
        megabytes.print(
            String.valueOf(graph.getFileName()),
            "Megabytes in a superstep of " + workers + " workers, against the model");
      }
    }
  }

  private static long loopbackBytes() throws IOException {
    return Long.parseLong(
        Files.readString(Path.of("/sys/class/net/lo/statistics/rx_bytes")).strip());
  }
}
