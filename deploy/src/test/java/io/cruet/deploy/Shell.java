package io.cruet.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Runs bash in a folder, as a user would. Closing it ends the scripts that are still running. */
final class Shell implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("cruet.root")).toAbsolutePath().normalize();
  static final String VERSION = System.getProperty("cruet.version");
  static final Path ARCHIVE = ROOT.resolve("deploy/target/cruet-" + VERSION + ".tar.gz");

  /** These JVMs are short-lived, and would spend most of their time verifying and optimising. */
  static final String QUICK =
      "-XX:TieredStopAtLevel=1 -XX:CompileThresholdScaling=2 -Xmn32m -XX:+UseSerialGC"
          + " -XX:-PrintWarnings -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  record Output(int status, String out, String err) {}

  /** A script that has been started. */
  record Script(Process process, Path out, Path err) {
    String soFar() throws IOException {
      return Files.readString(out) + Files.readString(err);
    }

    Output finish() throws Exception {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the script's end").isTrue();
      return new Output(process.exitValue(), Files.readString(out), Files.readString(err));
    }
  }

  final Map<String, String> environment =
      new HashMap<>(Map.of("JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", QUICK));

  private final Path folder;
  private final Deque<Process> started = new ArrayDeque<>();

  Shell(Path folder) {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    this.folder = folder;
  }

  /** Starts a script, which ends at its first failure. The arguments are $1 and so on. */
  Script start(String script, Object... arguments) throws IOException {
    Path out = Files.createTempFile(folder, ".out", "");
    Path err = Files.createTempFile(folder, ".err", "");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of("/bin/bash", "-eo", "pipefail", "-c", script, "bash"),
                        Stream.of(arguments).map(Object::toString))
                    .toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("CRUET_.*|JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS"));
    builder.environment().putAll(environment);
    started.push(builder.start());
    started.peek().getOutputStream().close();
    return new Script(started.peek(), out, err);
  }

  Output attempt(String script, Object... arguments) throws Exception {
    return start(script, arguments).finish();
  }

  /** Returns the output of a script that must succeed. */
  String run(String script, Object... arguments) throws Exception {
    Output output = attempt(script, arguments);
    assertThat(output.status()).as("%s%n%s%s", script, output.out(), output.err()).isZero();
    return output.out();
  }

  /** Skips the test unless those programs are installed. */
  void needs(String... programs) throws Exception {
    for (String program : programs) {
      assumeTrue(attempt("command -v \"$1\"", program).status() == 0, "needs " + program);
    }
  }

  void needsNamespaces() throws Exception {
    needs("unshare", "nsenter", "ip");
    assumeTrue(attempt("unshare -n -m true").status() == 0, "needs root, for namespaces");
  }

  /** Unpacks the archive here, and returns its folder. */
  Path unpack() throws Exception {
    run("tar -xzf \"$1\"", ARCHIVE);
    return folder.resolve("cruet-" + VERSION);
  }

  static void await(Callable<Boolean> condition) throws Exception {
    for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(120);
        !condition.call();
        LockSupport.parkNanos(200_000_000)) {
      assertThat(System.nanoTime() - deadline).as("the wait's deadline").isNegative();
    }
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.destroy();
      process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().destroyForcibly();
    }
  }
}
