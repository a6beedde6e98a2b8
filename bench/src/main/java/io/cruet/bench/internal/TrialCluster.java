package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.io.FileUtils;

/**
 * A fresh cluster of two memory servers and two workers with one thread each, until it is closed.
 */
final class TrialCluster implements AutoCloseable {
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

  @Override
  public void close() throws IOException {
    runner.cruet("cluster", "stop", folder);
  }
}
