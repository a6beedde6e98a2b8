package io.cruet.bench.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Measures how loading time and memory grow with the size of a file, and how much slower text names
 * are than numeric ones.
 */
final class LoadBenchmark {
  private static final int SMALL_VERTICES = 200_000;
  private static final int EDGES_A_VERTEX = 15;

  private LoadBenchmark() {}

  static void run(ProcessRunner runner, int rounds) throws IOException {
    Path small = generate(runner, 1);
    Path large = generate(runner, 10);
    Path named = runner.file("powerlaw10-named.txt");
    if (!Files.exists(named)) {
      try (BufferedReader in = Files.newBufferedReader(large);
          Writer out = Files.newBufferedWriter(named)) {
        for (String line; (line = in.readLine()) != null; ) {
          out.write("user" + line.replace(" ", " user") + "\n");
        }
      }
    }
    Comparison time = new Comparison();
    Comparison memory = new Comparison();
    Comparison text = new Comparison();
    for (int round = 0; round < rounds; round++) {
      ProcessRunner.Job one = load(runner, small);
      ProcessRunner.Job ten = load(runner, large);
      time.add(ten.figure("loadSeconds"), one.figure("loadSeconds"));
      memory.add(ten.run().peakBytes() / 1e6, one.run().peakBytes() / 1e6);
      text.add(load(runner, named).figure("loadSeconds"), ten.figure("loadSeconds"));
    }
    time.print("powerlaw", "Loading 30 million lines, against 3 million");
    memory.print("powerlaw", "Peak megabytes for that");
    text.print("powerlaw", "Loading text names, against numbers");
  }

  private static Path generate(ProcessRunner runner, int times) throws IOException {
    Path file = runner.file("powerlaw" + times + ".txt");
    if (!Files.exists(file)) {
      runner.cruet(
          "generate",
          "powerlaw",
          "--vertices",
          times * SMALL_VERTICES,
          "--edges",
          times * SMALL_VERTICES * EDGES_A_VERTEX,
          "--exponent",
          2.5,
          "--max-weight",
          0,
          file);
    }
    return file;
  }

  private static ProcessRunner.Job load(ProcessRunner runner, Path file) throws IOException {
    return runner.job("spmv", file, "--iterations", 0);
  }
}
