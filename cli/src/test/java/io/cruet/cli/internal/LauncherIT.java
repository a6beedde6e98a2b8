package io.cruet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.internal.io.input.Compression;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher and the packaged jars, in a process of their own. */
class LauncherIT {
  @TempDir Path folder;

  private CommandResult launch(Map<String, String> environment, Object... arguments)
      throws IOException, InterruptedException {

    Path link = folder.resolve("a link");
    if (!Files.exists(link)) {
      Files.createSymbolicLink(link, CommandResult.ROOT.resolve("cruet"));
    }
    try (ProcessLauncher launcher = new ProcessLauncher(folder)) {
      return launcher.finish(launcher.start(environment, link, List.of(arguments)));
    }
  }

  @Test
  void itRunsFromAnyFolderInAnyLocaleAndSaysNothingElse() throws Exception {
    Files.writeString(folder.resolve("my graph.txt"), "zoë ann\n");
    CommandResult outcome =
        launch(
            Map.of("LC_ALL", "C"),
            "run",
            CommandResult.ROOT.resolve("examples/HighestDegree.java"),
            "my graph.txt");
    assertThat(outcome).isEqualTo(new CommandResult(0, "vertex\tvalue\nann\t1\nzoë\t1\n", ""));
  }

  @Test
  void aGraphTooLargeForTheHeapGetsOneMessageAndNoOutput() throws Exception {
    launch(Map.of(), "generate", "road", "--side", 900, "big.txt").succeeded();
    CommandResult outcome =
        launch(
            Map.of("JAVA_OPTS", "-Xmx40m"), "run", "pagerank", "big.txt", "--output", "ranks.tsv");
    outcome.failed(1, "does not fit in memory");
    assertThat(outcome.err()).hasLineCount(1).contains("JAVA_OPTS=-Xmx");
    assertThat(folder.resolve("ranks.tsv")).doesNotExist();
  }

  @Test
  void withNoOpenClOnlyAJobThatAsksForItNotices() throws Exception {
    Map<String, String> none =
        Map.of("OCL_ICD_VENDORS", Files.createDirectory(folder.resolve("vendors")).toString());
    assertThat(launch(none, "run", "pagerank", CommandResult.KITCHEN).err()).isEmpty();
    launch(none, "run", "pagerank", CommandResult.KITCHEN, "--accelerator")
        .failed(1, "there is no OpenCL device");
  }

  /** Another test's command may be making the archive, and commands do without it meanwhile. */
  @Test
  void aSimpleJobTakesItsClassesFromTheArchive() throws Exception {
    String archived = "io.cruet.apps.PageRank source: shared objects file";
    long deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
    String loaded;
    do {
      launch(
              Map.of("JAVA_OPTS", "-Xlog:class+load:file=classes.log"),
              "run",
              "pagerank",
              CommandResult.KITCHEN)
          .succeeded();
      loaded = Files.readString(folder.resolve("classes.log"));
    } while (!loaded.contains(archived) && System.nanoTime() < deadline);
    assertThat(loaded.lines().filter(line -> line.contains("io.cruet.apps.PageRank ")))
        .singleElement()
        .asString()
        .contains(archived);
  }

  @Test
  void aWrongJavaHomeIsNamed() throws Exception {
    launch(Map.of("JAVA_HOME", folder.toString()), "--version")
        .failed(1, "there is no java in JAVA_HOME");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | 1 | the line is longer than the limit",
        "'a,b\n\"' | 'x\n' | the row is longer than the limit",
        "'1 2\n"
            + "' | '#                              \n"
            + "' | it unpacks to more than 250 times its size",
        "'graph [' | 'a [\n' | nested deeper than the limit",
        "<graphml> | <a> | Element Depth limit",
        "'p sp 1099511627776 1\n' | 'c\n' | the header claims 1099511627776 vertices",
        "'p sp 1000000000 1\n' | 'c\n' | has room for at most"
      })
  void aFilePastALimitIsRefusedUnderASmallHeap(String start, String repeated, String message)
      throws Exception {
    byte[] piece = repeated.repeat((1 << 20) / repeated.length()).getBytes(UTF_8);
    try (OutputStream out = Compression.ZSTD.pack(Files.newOutputStream(folder.resolve("big")))) {
      out.write(start.getBytes(UTF_8));
      for (int mebibytes = 0; mebibytes < 300; mebibytes++) {
        out.write(piece);
      }
    }
    launch(Map.of("JAVA_OPTS", "-Xmx160m"), "info", "big").failed(2, message);
  }
}
