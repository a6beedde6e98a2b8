package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Times jobs on an OpenCL device against the CPU engine, and with each of the accelerator's
 * optimisations turned off. The CPU threads share the work only in the row that says so.
 */
final class AcceleratorBenchmark {
  private static final List<Object> ALONE =
      List.of("--accelerator", "--without", "sharing", "--explain");
  private static final List<Object> RANKS = List.of("--iterations", 10, "--repeat", 3);

  private final ProcessRunner runner;
  private final BenchmarkGraph graph;
  private final int rounds;

  AcceleratorBenchmark(ProcessRunner runner, BenchmarkGraph graph, int rounds) {
    this.runner = runner;
    this.graph = graph;
    this.rounds = rounds;
  }

  private ProcessRunner.Job ranks(Object... options) throws IOException {
    return runner.job("pagerank", graph.binary, RANKS, Arrays.asList(options));
  }

  private static long figure(ProcessRunner.Job job, String regex) {
    return Long.parseLong(job.run().find(regex).group(1).replace(",", ""));
  }

  void run() throws IOException {
    Map<String, Comparison> rows = new LinkedHashMap<>();
    Function<String, Comparison> row = name -> rows.computeIfAbsent(name, key -> new Comparison());
    for (int round = 0; round < rounds; round++) {
      double plain = ranks().figure("computeSeconds");
      double[] expected = runner.values();
      ProcessRunner.Job device = ranks(ALONE);
      if (ResultVerifier.difference(runner.values(), expected) > 1e-9) {
        throw new IllegalStateException("the answers disagree: the device's ranks differ");
      }
      double alone = device.figure("computeSeconds");
      row.apply("PageRank on the device, against the plain engine").add(alone, plain);
      row.apply("The device and the threads together, against the same")
          .add(ranks("--accelerator").figure("computeSeconds"), plain);
      row.apply("The pipeline on, against off")
          .add(alone, ranks(ALONE, "--without", "pipeline").figure("computeSeconds"));
      double best = Double.MAX_VALUE;
      for (int size = 1 << 17; size <= 1 << 23; size *= 4) {
        best = Math.min(best, ranks(ALONE, "--accelerator-block", size).figure("computeSeconds"));
      }
      row.apply(
              "The chosen block, "
                  + figure(device, "blocks of ([\\d,]+)")
                  + ", against the best from 2^17 to 2^23")
          .add(alone, best);
      List<Object> paths = List.of(ALONE, "--source", graph.source);
      row.apply("Megabytes moved in sssp with caching, against without")
          .add(
              megabytes(runner.job("sssp", graph.binary, paths)),
              megabytes(runner.job("sssp", graph.binary, paths, "--without", "device-cache")));
    }
    rows.forEach((name, comparison) -> comparison.print(graph.name, name));
    warmDaemon();
  }

  private static double megabytes(ProcessRunner.Job job) {
    return figure(job, "([\\d,]+) bytes were moved") / 1e6;
  }

  /**
   * Times a command that uses a running daemon against one that must start its own, which opens the
   * device and compiles the kernel.
   */
  private void warmDaemon() throws IOException {
    Path socket = Files.createTempDirectory("cruet").resolve("socket");
    Path small = ProcessRunner.ROOT.resolve("examples/kitchen.txt");
    Process daemon =
        new ProcessBuilder(
                ProcessRunner.ROOT.resolve("cruet").toString(),
                "accelerator",
                "--socket",
                socket.toString())
            .redirectErrorStream(true)
            .start();
    try {
      daemon.inputReader().readLine();
      Comparison times = new Comparison();
      for (int round = 0; round < 5; round++) {
        times.add(
            runner
                .job("pagerank", small, "--iterations", 5, "--accelerator-socket", socket)
                .run()
                .seconds(),
            runner.job("pagerank", small, "--iterations", 5, "--accelerator").run().seconds());
      }
      times.print("", "A whole command on a tiny graph with a warm daemon, against a cold one");
    } finally {
      daemon.destroy();
      Files.deleteIfExists(socket);
      Files.deleteIfExists(socket.resolveSibling(""));
    }
  }
}
