package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.io.FileUtils;

/**
 * A fresh cluster of two memory servers and two workers with one thread each, until it is closed.
 */
final class TrialCluster implements AutoCloseable {
  /** The name under which {@link #withGraph} imports. */
  static final Path GRAPH = Path.of("bench");

  final Path folder;
  private final Runner runner;

  TrialCluster(Runner runner, String name, Object... options) throws IOException {
    this.runner = runner;
    this.folder = runner.file(name);
    FileUtils.deleteDirectory(folder.toFile());
    runner.cruet(
        "cluster",
        "start",
        folder,
        "--workers",
        2,
        "--stores",
        2,
        "--threads",
        1,
        Arrays.asList(options));
  }

  static TrialCluster withGraph(Runner runner, String name, Path graph, Object... options)
      throws IOException {
    TrialCluster cluster =
        new TrialCluster(
            runner, name, "--no-http", "--no-data", "--memory", "2G", Arrays.asList(options));
    try {
      runner.cruet("import", graph, "--name", GRAPH, "--cluster", cluster.folder);
      return cluster;
    } catch (IOException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    runner.cruet("cluster", "stop", folder);
  }
}
