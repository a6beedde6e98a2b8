package io.cruet.cli.internal;

import io.cruet.cli.internal.console.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.commons.io.FileUtils;

/**
 * Runs the usual commands on small graphs in one JVM. The launcher does this once after a build,
 * and archives the classes that were loaded, so that later commands start sooner.
 */
final class TrainingRun {
  /** The system property that asks for this run. Its value is the folder that has the examples. */
  static final String PROPERTY = "cruet.training";

  /** A word that starts with {@code tmp/} or {@code examples/} stands for a file there. */
  private static final List<String> COMMANDS =
      List.of(
          "run pagerank examples/kitchen.txt",
          "info examples/kitchen.txt",
          "generate rmat --scale 13 tmp/skewed.wel",
          "generate road --side 100 --missing 0 tmp/roads.wel",
          "run pagerank tmp/skewed.wel --iterations 5 --output tmp/out.tsv --stats tmp/stats.json",
          "run wcc tmp/skewed.wel --output tmp/out.csv",
          "run bfs tmp/roads.wel --source 0 --output tmp/out.tsv",
          "run sssp tmp/roads.wel --source 0 --undirected --output tmp/out.tsv --explain",
          "convert tmp/roads.wel tmp/roads.cruet",
          "run bfs tmp/roads.cruet --source 0",
          "run --help");

  private final Path root;
  private final Path scratch;

  private TrainingRun(Path root, Path scratch) {
    this.root = root;
    this.scratch = scratch;
  }

  /** Returns the highest exit status of the commands. */
  static int run(Path root) {
    try {
      Path scratch = Files.createTempDirectory("cruet-training");
      try {
        return new TrainingRun(root, scratch).runAll();
      } finally {
        FileUtils.deleteDirectory(scratch.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("the training run needs a temporary folder", e);
    }
  }

  private int runAll() {
    int status = runOne(COMMANDS.get(0), true);
    for (String command : COMMANDS) {
      status = Math.max(status, runOne(command, false));
    }
    // From JDK 25 every archived class is loaded at each start, and the compiler has thousands.
    if (Runtime.version().feature() < 25 && ToolProvider.getSystemJavaCompiler() != null) {
      status = Math.max(status, runOne("run examples/HighestDegree.java tmp/roads.wel", false));
    }
    return status;
  }

  private int runOne(String command, boolean onTerminal) {
    return Main.run(
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            System.err,
            onTerminal,
            false,
            Map.of()),
        Stream.of(command.split(" ", -1)).map(this::resolve).toArray(String[]::new));
  }

  private String resolve(String word) {
    if (word.startsWith("tmp/")) {
      return scratch.resolve(word.substring("tmp/".length())).toString();
    }
    return word.startsWith("examples/") ? root.resolve(word).toString() : word;
  }
}
