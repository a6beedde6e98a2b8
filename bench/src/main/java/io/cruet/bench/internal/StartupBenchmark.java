package io.cruet.bench.internal;

import java.io.IOException;
import java.nio.file.Path;

/** Times a whole command on a tiny graph, against a JVM that only prints its version. */
final class StartupBenchmark {
  private static final int RUNS_A_ROUND = 5;

  private StartupBenchmark() {}

  static void run(ProcessRunner runner, int rounds) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path graph = ProcessRunner.ROOT.resolve("examples/kitchen.txt");
    Comparison millis = new Comparison();
    for (int i = 0; i < RUNS_A_ROUND * rounds; i++) {
      millis.add(
          1000 * runner.cruet("run", "pagerank", graph).seconds(),
          1000 * runner.run(java, "-version").seconds());
    }
    millis.print(
        "kitchen",
        "Milliseconds for a whole PageRank command on JDK "
            + Runtime.version().feature()
            + ", against `java -version`");
  }
}
