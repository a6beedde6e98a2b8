package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.FileUtils;

/**
 * A new local cluster, which runs until it is closed. It has two memory servers and, by default,
 * two workers of one thread each.
 */
final class BenchmarkCluster implements AutoCloseable {
  /** The name of the graph that {@link #withGraph} imports. */
  static final Path GRAPH = Path.of("bench");

  private static final Duration JOIN_TIMEOUT = Duration.ofMinutes(1);

  final Path folder;

  /** The workers that {@link #addWorker} has started. */
  final List<Process> workers = new ArrayList<>();

  private final ProcessRunner runner;

  BenchmarkCluster(ProcessRunner runner, String name, Object... options) throws IOException {
    this.runner = runner;
    this.folder = runner.file(name);
    FileUtils.deleteDirectory(folder.toFile());
    runner.cruet(
        "cluster",
        "start",
        folder,
        ProcessRunner.words(options).anyMatch("--workers"::equals)
            ? List.of()
            : List.of("--workers", 2),
        "--stores",
        2,
        "--threads",
        1,
        Arrays.asList(options));
  }

  static BenchmarkCluster withGraph(
      ProcessRunner runner, String name, Path graph, Object... options) throws IOException {
    BenchmarkCluster cluster =
        new BenchmarkCluster(
            runner, name, "--no-http", "--no-data", "--memory", "2G", Arrays.asList(options));
    try {
      runner.cruet("import", graph, "--name", GRAPH, "--cluster", cluster.folder);
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  /** Starts a cluster whose two workers are pinned to processors 0 and 1. */
  static BenchmarkCluster pinned(ProcessRunner runner, Path graph, Object... workerOptions)
      throws IOException {
    BenchmarkCluster cluster = withGraph(runner, "cluster", graph, "--workers", 0);
    try {
      cluster.addWorker(0, workerOptions);
      cluster.addWorker(1, workerOptions);
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  void addWorker(int processor, Object... options) throws IOException {
    Path log = folder.resolve("pinned-" + workers.size() + ".log");
    workers.add(
        new ProcessBuilder(
                ProcessRunner.words(
                        List.of(
                            "taskset",
                            "-c",
                            processor,
                            ProcessRunner.ROOT.resolve("cruet"),
                            "worker",
                            "--cluster",
                            folder,
                            "--threads",
                            1,
                            options))
                    .toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start());
    for (long start = System.nanoTime();
        !Files.readString(log).contains("has joined");
        LockSupport.parkNanos(100_000_000)) {
      if (System.nanoTime() - start > JOIN_TIMEOUT.toNanos()) {
        throw new IllegalStateException("a worker has not joined:\n" + Files.readString(log));
      }
    }
  }

  @Override
  public void close() throws IOException {
    workers.forEach(Process::destroyForcibly);
    runner.cruet("cluster", "stop", folder);
  }
}
