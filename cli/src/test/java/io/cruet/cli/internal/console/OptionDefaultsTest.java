package io.cruet.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import io.cruet.store.internal.config.ClusterSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptionDefaultsTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("cruet.conf"), text);
  }

  /** Returns the number of updates that PageRank was told to make. */
  private int iterations(Map<String, String> environment, Object... more) throws IOException {
    Path stats = folder.resolve("stats.json");
    CommandResult.in(
            environment,
            Stream.concat(
                    Stream.of("run", "pagerank", CommandResult.KITCHEN, "--stats", stats),
                    Stream.of(more))
                .toArray())
        .succeeded();
    return new ObjectMapper().readTree(stats.toFile()).get("supersteps").asInt() - 1;
  }

  @Test
  void aFlagComesBeforeTheEnvironmentAndThatBeforeTheFileAndOneCommandBeforeAll()
      throws IOException {
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "CRUET_CONFIG",
                file("# Mine\niterations = 1 # One\nworker.cache=1G\n").toString()));
    assertThat(iterations(environment)).isEqualTo(1);
    file("run.iterations=\"2\" # Two\niterations=1");
    assertThat(iterations(environment)).isEqualTo(2);
    environment.put("CRUET_ITERATIONS", "3");
    assertThat(iterations(environment)).isEqualTo(3);
    environment.put("CRUET_RUN_ITERATIONS", "4");
    assertThat(iterations(environment)).isEqualTo(4);
    assertThat(iterations(environment, "--iterations=5")).isEqualTo(5);
  }

  @Test
  void switchesAndRepeatedOptionsCanBeSet() throws IOException {
    Map<String, String> undirected = Map.of("CRUET_UNDIRECTED", "true");
    assertThat(CommandResult.in(undirected, "info", CommandResult.KITCHEN).succeeded())
        .contains("directed  no");
    assertThat(
            CommandResult.in(undirected, "info", "--undirected", CommandResult.KITCHEN).succeeded())
        .contains("directed  no");
    assertThat(
            CommandResult.in(
                    Map.of("CRUET_UNDIRECTED", "false"),
                    "info",
                    CommandResult.KITCHEN,
                    "--config",
                    file("undirected=true"))
                .succeeded())
        .contains("directed  yes");
    assertThat(
            CommandResult.of(
                    "",
                    "--config",
                    file("source=oil\nsource=flour"),
                    "run",
                    "bfs",
                    CommandResult.KITCHEN)
                .succeeded())
        .contains("oil\t0", "flour\t0");
  }

  @Test
  void aWrongSettingIsNamedWithItsPlace() throws IOException {
    CommandResult.in(Map.of("CRUET_THREADS", "many"), "info", CommandResult.KITCHEN)
        .failed(2, "--threads is set by CRUET_THREADS");
    CommandResult.in(Map.of("CRUET_SIMPLIFY", "maybe"), "info", CommandResult.KITCHEN)
        .failed(2, "CRUET_SIMPLIFY must be true or false");
    CommandResult.of("", "info", CommandResult.KITCHEN, "--config", file("\nthreads=0"))
        .failed(2, "is set by line 2 of");
    CommandResult.of("", "info", CommandResult.KITCHEN, "--config", file("thraeds=1"))
        .failed(2, "line 1 sets 'thraeds', which is no option");
    CommandResult.of("", "info", CommandResult.KITCHEN, "--config", file("threads"))
        .failed(2, "line 1 is not KEY=VALUE");
    CommandResult.of("", "info", CommandResult.KITCHEN, "--config", folder.resolve("none"))
        .failed(2, "cannot be read");
  }

  @Test
  void settingUpAClusterAgainChangesNothing() throws IOException {
    CommandResult.of("", "cluster", "init", folder).failed(2, "give --zookeeper");
    CommandResult.of("", "cluster", "init", folder, "--zookeeper", "one:2181").succeeded();
    String secret = Files.readString(folder.resolve("secret"));
    CommandResult.of("", "cluster", "init", folder, "--zookeeper", "two:2181").succeeded();
    assertThat(folder.resolve("secret")).content().isEqualTo(secret);
    assertThat(ClusterSettings.read(folder).zookeeper()).isEqualTo("one:2181");
  }
}
