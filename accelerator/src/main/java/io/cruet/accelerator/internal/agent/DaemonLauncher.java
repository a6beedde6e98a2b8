package io.cruet.accelerator.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.accelerator.internal.daemon.AcceleratorDaemon;
import io.cruet.store.internal.TimeoutScale;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts a daemon that serves this process alone, and ends with it. */
final class DaemonLauncher {
  private static final Duration TO_START = TimeoutScale.seconds(60);

  private static final int MAX_SAID = 1000;

  private DaemonLauncher() {}

  static DaemonConnection start() throws IOException {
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
            .redirectErrorStream(true)
            .start();
    try {
      CompletableFuture<String> outcome = new CompletableFuture<>();
      Thread listener = new Thread(() -> listen(process, outcome), "cruet-agent");
      listener.setDaemon(true);
      listener.start();
      String said =
          outcome
              .completeOnTimeout(
                  "its daemon has not started in " + TO_START.toSeconds() + " s",
                  TO_START.toSeconds(),
                  TimeUnit.SECONDS)
              .join();
      if (!said.startsWith(AcceleratorDaemon.READY)) {
        throw new DaemonConnection.RefusedException(said);
      }
      return new DaemonConnection(socket, process);
    } catch (IOException | RuntimeException e) {
      process.destroyForcibly();
      throw e;
    } finally {
      Files.deleteIfExists(socket);
      Files.deleteIfExists(folder.resolve("crash.log"));
      Files.deleteIfExists(folder);
    }
  }

  /**
   * Gives the line that says it is ready, or else the start of what it has said. It reads on, so
   * that the driver's output never blocks.
   */
  private static void listen(Process process, CompletableFuture<String> outcome) {
    StringBuilder said = new StringBuilder();
    try (Stream<String> lines = process.inputReader(UTF_8).lines()) {
      lines.forEach(
          line -> {
            if (line.startsWith(AcceleratorDaemon.READY)) {
              outcome.complete(line);
            } else if (said.length() < MAX_SAID
                && !line.startsWith("WARNING")
                && !line.startsWith("Picked up")) {
              said.append(line).append('\n');
            }
          });
    } catch (UncheckedIOException killed) {
      // All that it has said is there.
    }
    outcome.complete(
        said.isEmpty() ? "its daemon has ended without a word" : said.toString().strip());
  }
}
