package io.cruet.accelerator.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.accelerator.internal.daemon.AcceleratorDaemon;
import io.cruet.store.internal.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Starts a daemon that serves this process alone, and ends with it. */
final class OwnDaemon {
  private static final Duration TO_START = Patience.seconds(60);

  private OwnDaemon() {}

  static Link start() throws IOException {
    Path folder = Files.createTempDirectory("cruet");
    Path socket = folder.resolve("socket");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-XX:ErrorFile=" + folder.resolve("crash.log"),
                "-cp",
                System.getProperty("java.class.path"),
                AcceleratorDaemon.class.getName(),
                socket.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      String said =
          CompletableFuture.supplyAsync(
                  () ->
                      process
                          .inputReader(UTF_8)
                          .lines()
                          .findFirst()
                          .orElse(
                              "its daemon ended without a word; try 'cruet accelerator --list'"),
                  task -> new Thread(task).start())
              .completeOnTimeout(
                  "its daemon has not started in " + TO_START.toSeconds() + " s",
                  TO_START.toSeconds(),
                  TimeUnit.SECONDS)
              .join();
      if (!Files.exists(socket)) {
        throw new Link.Refusal(said);
      }
      return new Link(socket, process);
    } catch (IOException | RuntimeException e) {
      process.destroyForcibly();
      throw e;
    } finally {
      Files.deleteIfExists(socket);
      Files.deleteIfExists(folder.resolve("crash.log"));
      Files.deleteIfExists(folder);
    }
  }
}
