package io.cruet.cli.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.cli.internal.CommandResult;
import io.cruet.cli.internal.ProcessLauncher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster whose processes have addresses of their own. */
class ThreeHostsIT {
  @TempDir Path folder;

  private ProcessLauncher launcher;

  @AfterEach
  void close() throws Exception {
    try (ProcessLauncher started = launcher) {
      if (Files.exists(folder.resolve("demo"))) {
        started.cruet("cluster stop demo");
      }
    }
  }

  @Test
  void processesInThreeNetworkNamespacesFindEachOther() throws Exception {
    launcher = new ProcessLauncher(folder);
    IntFunction<List<Object>> inside = launcher.bridgedNamespaces();
    launcher
        .finish(
            launcher.start(
                Map.of(),
                inside.apply(0),
                ProcessLauncher.words(
                    "cluster start demo --no-http --workers 0 --host 10.9.0.1 --transport tcp")))
        .succeeded();
    for (Process daemon :
        List.of(
            launcher.start(
                Map.of(),
                inside.apply(1),
                ProcessLauncher.words("store-server --cluster demo --memory 64M --host 10.9.0.2")),
            launcher.start(
                Map.of(), inside.apply(1), ProcessLauncher.words("worker --cluster demo")),
            launcher.start(
                Map.of(), inside.apply(2), ProcessLauncher.words("worker --cluster demo")))) {
      ProcessLauncher.await(() -> launcher.errorsSoFar(daemon).contains("INFO"));
    }
    CommandResult outcome =
        launcher.finish(
            launcher.start(
                Map.of(),
                inside.apply(2),
                ProcessLauncher.words("run scc --cluster demo --stats s.json"),
                CommandResult.KITCHEN));
    assertThat(outcome.succeeded())
        .isEqualTo(CommandResult.of("", "run", "scc", CommandResult.KITCHEN).succeeded());
    assertThat(new ObjectMapper().readTree(folder.resolve("s.json").toFile()).get("partitions"))
        .hasSize(2);
  }
}
