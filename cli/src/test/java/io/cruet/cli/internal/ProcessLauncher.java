package io.cruet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Runs {@code ./cruet} in processes of its own, from a folder. Closing it ends those that are left.
 */
public final class ProcessLauncher implements AutoCloseable {
  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  public ProcessLauncher(Path folder) {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    this.folder = folder;
  }

  /** Starts a command, in which a list stands for its elements. */
  public Process start(Map<String, String> environment, Object... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.of(command)
                    .flatMap(
                        word -> word instanceof List<?> words ? words.stream() : Stream.of(word))
                    .map(Object::toString)
                    .toList())
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out" + started.size()).toFile())
            .redirectError(folder.resolve("err" + started.size()).toFile());
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "JAVA_OPTS", "CRUET_CLUSTER"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    // These processes are short-lived, and would spend most of their time verifying and optimising.
    builder
        .environment()
        .put(
            "JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -XX:CompileThresholdScaling=2 -Xmn32m -XX:+UseSerialGC"
                + " -XX:-UseTransparentHugePages -XX:-PrintWarnings -XX:+UnlockDiagnosticVMOptions"
                + " -XX:-BytecodeVerificationRemote");
    builder.environment().putAll(environment);
    started.add(builder.start());
    return started.get(started.size() - 1);
  }

  public CommandResult finish(Process process) throws IOException, InterruptedException {
    assertThat(process.waitFor(100, TimeUnit.SECONDS)).isTrue();
    int number = started.indexOf(process);
    return new CommandResult(
        process.exitValue(),
        Files.readString(folder.resolve("out" + number)),
        Files.readString(folder.resolve("err" + number)));
  }

  /** Returns the launcher and the words of a command line that has no quotes. */
  public static List<Object> words(String line) {
    return Stream.<Object>concat(
            Stream.of(CommandResult.ROOT.resolve("cruet")), Stream.of(line.split(" ")))
        .toList();
  }

  public CommandResult cruet(String line) throws IOException, InterruptedException {
    return finish(start(Map.of(), words(line)));
  }

  public static void await(Callable<Boolean> condition) throws Exception {
    for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        !condition.call();
        LockSupport.parkNanos(50_000_000)) {
      assertThat(System.nanoTime() - deadline).as("the wait's deadline").isNegative();
    }
  }

  @Override
  public void close() {
    for (int i = started.size() - 1; i >= 0; i--) {
      Process process = started.get(i);
      process.destroy();
      process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
    }
  }

  public String errorsSoFar(Process process) throws IOException {
    return Files.readString(folder.resolve("err" + started.indexOf(process)));
  }

  /**
   * Makes three namespaces, at 10.9.0.1 to 10.9.0.3 on a bridge in the first, and returns the words
   * that run a command in each.
   */
  public IntFunction<List<Object>> bridgedNamespaces() throws Exception {
    assumeTrue(
        finish(
                    start(
                        Map.of(),
                        "/bin/bash",
                        "-c",
                        "unshare -n ip link add v0 type veth peer name v1 && command -v nsenter"))
                .status()
            == 0,
        "needs root, unshare, nsenter and ip");
    List<Long> holders = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      long pid = start(Map.of(), "unshare", "-n", "sleep", "300").pid();
      await(() -> Files.readString(Path.of("/proc/" + pid + "/comm")).startsWith("sleep"));
      holders.add(pid);
    }
    IntFunction<List<Object>> inside = i -> List.of("nsenter", "-n", "-t", holders.get(i));
    finish(
            start(
                Map.of(),
                inside.apply(0),
                "sh",
                "-ec",
                "ip link set lo up; ip link add hub type bridge; ip address add 10.9.0.1/24 dev"
                    + " hub; ip link set hub up; for i in 1 2; do ip link add v$i type veth peer"
                    + " name eth netns $1; ip link set v$i master hub up; shift; done",
                "sh",
                holders.get(1),
                holders.get(2)))
        .succeeded();

    for (int i = 1; i <= 2; i++) {
      finish(
              start(
                  Map.of(),
                  inside.apply(i),
                  "sh",
                  "-ec",
                  "ip link set lo up; ip address add 10.9.0."
                      + (i + 1)
                      + "/24 dev eth; ip link set eth up"))
          .succeeded();
    }
    return inside;
  }
}
