package io.cruet.bench.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/** Times the whole PageRank command against GraphX's, including the start of each JVM. */
final class GraphxBenchmark {
  private static final List<String> OPENS =
      Stream.of("java.lang", "java.lang.invoke", "java.nio", "java.util", "sun.nio.ch")
          .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED")
          .toList();

  private GraphxBenchmark() {}

  static void run(ProcessRunner runner, Path graph, int rounds) throws IOException {
    Path build = ProcessRunner.ROOT.resolve("bench/graphx/target");
    String classPath =
        build.resolve("classes")
            + File.pathSeparator
            + Files.readString(build.resolve("classpath"));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Comparison times = new Comparison();
    for (int round = 0; round < rounds; round++) {
      ProcessRunner.Run theirs =
          runner.run(
              java,
              "-XX:MaxRAMPercentage=60",
              OPENS,
              "-cp",
              classPath,
              "io.cruet.bench.internal.graphx.GraphxPageRank",
              graph,
              runner.threads());
      times.add(runner.job("pagerank", graph).run().seconds(), theirs.seconds());
      Matcher best = theirs.find("(?m)^best (\\d+) (\\S+)$");
      try (Stream<String> lines = Files.lines(runner.resultFile())) {
        String ours =
            lines.filter(line -> line.startsWith(best.group(1) + "\t")).findFirst().orElseThrow();
        if (Math.abs(
                Double.parseDouble(ours.substring(ours.indexOf('\t')))
                        / Double.parseDouble(best.group(2))
                    - 1)
            > 0.005) {
          throw new IllegalStateException(
              "the answers disagree: GraphX says " + best.group() + ", and Cruet " + ours);
        }
      }
    }
    times.print(String.valueOf(graph.getFileName()), "Whole PageRank command, against GraphX");
  }
}
