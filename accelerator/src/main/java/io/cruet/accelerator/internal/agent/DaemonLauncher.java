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

/** Starts a private accelerator daemon as a child process, which ends when this process does. */
final class DaemonLauncher {
  private static final Duration START_TIMEOUT = TimeoutScale.seconds(60);

  private static final int MAX_OUTPUT = 1000;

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
      String output =
          outcome
              .completeOnTimeout(
                  "its daemon has not started in " + START_TIMEOUT.toSeconds() + " s",
                  START_TIMEOUT.toSeconds(),
                  TimeUnit.SECONDS)
              .join();
      if (!output.startsWith(AcceleratorDaemon.READY)) {
        throw new DaemonConnection.RefusedException(output);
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
   * Completes {@code outcome} with the daemon's ready line or, if it exits first, with the start of
   * its output. It keeps reading afterwards, so that the OpenCL driver never blocks on a full pipe.
   */
  private static void listen(Process process, CompletableFuture<String> outcome) {
    StringBuilder output = new StringBuilder();
    try (Stream<String> lines = process.inputReader(UTF_8).lines()) {
      lines.forEach(
          line -> {
            if (line.startsWith(AcceleratorDaemon.READY)) {
              outcome.complete(line);
            } else if (output.length() < MAX_OUTPUT
                && !line.startsWith("WARNING")
                && !line.startsWith("Picked up")) {
              output.append(line).append('\n');
            }
          });
    } catch (UncheckedIOException killed) {
      // The process was killed, and its output so far has been collected.
    }
    outcome.complete(
        output.isEmpty() ? "its daemon has ended without a word" : output.toString().strip());
  }
}
