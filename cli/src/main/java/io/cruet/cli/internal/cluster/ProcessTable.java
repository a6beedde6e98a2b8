package io.cruet.cli.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.cli.internal.console.OptionDefaults;
import io.cruet.client.CruetException;
import io.cruet.store.internal.TimeoutScale;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Starts, lists and stops the processes of a cluster on this machine. A file records each process
 * id with its start time, so that an id which the system has reused is not mistaken for one of
 * them.
 */
public final class ProcessTable {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

  /**
   * How far a start time may differ from the recorded one, as it shifts when the clock is set.
   * Beyond this, a process is recognised by the jar in its command line.
   */
  private static final long START_TIME_TOLERANCE_MILLIS = 2000;

  private static final String SHELL = "/bin/sh";
  private static final String RESTARTING = "restarting";

  /**
   * A shell script that runs a daemon, records its process id, and restarts it when it exits,
   * unless it was ended by HUP, INT, KILL or TERM.
   */
  private static final String SUPERVISOR_SCRIPT =
      """
      role=$1 log=$2; shift 2
      while :; do
        "$@" &
        echo "$role $! 0 $log" >>processes
        wait $!
        case $? in 129 | 130 | 137 | 143) exit ;; esac
        [ -e restarting ] && sleep 1 && [ -e restarting ] || exit
      done
      """;

  /** One recorded process. {@code log} is relative to the cluster's folder. */
  public record Entry(String role, long pid, long startedMillis, String log, Path jar) {
    Optional<ProcessHandle> handle() {
      return ProcessHandle.of(pid)
          .filter(
              found ->
                  Math.abs(startOf(found) - startedMillis) < START_TIME_TOLERANCE_MILLIS
                      || found
                          .info()
                          .arguments()
                          .filter(words -> List.of(words).contains(jar.toString()))
                          .isPresent());
    }

    /** Returns false for a zombie too, which still has a handle but no command. */
    public boolean isAlive() {
      return handle().flatMap(found -> found.info().command()).isPresent();
    }
  }

  private final Path folder;
  private final Path list;

  public ProcessTable(Path folder) {
    this.folder = folder.toAbsolutePath().normalize();
    this.list = this.folder.resolve("processes");
  }

  private Path jar() {
    return folder.resolve("jars/cruet.jar");
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
  }

  public List<Entry> started() {
    try {
      return !Files.exists(list)
          ? List.of()
          : Files.readAllLines(list).stream()
              .filter(line -> line.matches("\\w+ \\d{1,18} \\d{1,18} \\S+"))
              .map(line -> line.split(" ", -1))
              .map(
                  words ->
                      new Entry(
                          words[0],
                          Long.parseLong(words[1]),
                          Long.parseLong(words[2]),
                          words[3],
                          jar()))
              .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + list + ": " + e.getMessage(), e);
    }
  }

  /**
   * Clears the logs and the list of processes, and copies the jars into the cluster's folder, so
   * that rebuilding the project does not disturb a running cluster.
   */
  void prepare() throws IOException {
    Path jar = Path.of(System.getProperty("java.class.path"));
    FileUtils.deleteDirectory(folder.resolve("jars").toFile());
    FileUtils.copyDirectory(
        jar.resolveSibling("lib").toFile(), folder.resolve("jars/lib").toFile());
    Files.copy(jar, jar());
    FileUtils.deleteDirectory(folder.resolve("logs").toFile());
    Files.createDirectories(folder.resolve("logs"));
    setRestarting(false);
    Files.writeString(list, "");
  }

  /**
   * Sets whether a supervised daemon that exits is restarted. This is off while the cluster starts,
   * because a restart would hide the error.
   */
  void setRestarting(boolean on) {
    try {
      if (on) {
        Files.writeString(folder.resolve(RESTARTING), "");
      } else {
        Files.deleteIfExists(folder.resolve(RESTARTING));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write in " + folder + ": " + e, e);
    }
  }

  /** Starts a daemon with this process's JVM options followed by {@code jvmOptions}. */
  void start(String role, int number, List<String> jvmOptions, List<String> arguments)
      throws IOException {
    Process process = launch(List.of(), logOf(role, number), jvmOptions, arguments);
    Files.writeString(
        list,
        role
            + " "
            + process.pid()
            + " "
            + startOf(process.toHandle())
            + " "
            + logOf(role, number)
            + "\n",
        StandardOpenOption.APPEND);
  }

  /**
   * Starts a daemon under a shell that restarts it, because it runs users' code, which might end
   * the JVM. With no shell, the daemon runs unsupervised.
   */
  void startSupervised(String role, int number, List<String> jvmOptions, List<String> arguments)
      throws IOException {
    if (!Files.isExecutable(Path.of(SHELL))) {
      start(role, number, jvmOptions, arguments);
      return;
    }
    int before = started().size();
    Process shell =
        launch(
            List.of(SHELL, "-c", SUPERVISOR_SCRIPT, "cruet-keeper", role, logOf(role, number)),
            logOf(role, number),
            jvmOptions,
            arguments);
    // Wait for the shell to record the daemon's process id.
    for (long deadline = System.nanoTime() + STOP_TIMEOUT.toNanos();
        shell.isAlive()
            && System.nanoTime() - deadline < 0
            && started().stream().skip(before).noneMatch(Entry::isAlive); ) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
  }

  private static String logOf(String role, int number) {
    return "logs/" + role + "-" + number + ".log";
  }

  private Process launch(
      List<String> wrapper, String log, List<String> jvmOptions, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    // setsid puts the daemon in a session of its own, so that it outlives the terminal.
    Stream.of("/usr/bin/setsid", "/bin/setsid")
        .filter(tool -> Files.isExecutable(Path.of(tool)))
        .limit(1)
        .forEach(command::add);
    command.addAll(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(
            option ->
                !option.startsWith("-Dcruet.terminal")
                    && !option.startsWith("-XX:SharedArchiveFile")
                    && !option.startsWith("-XX:AOTCache"))
        .forEach(command::add);
    command.addAll(jvmOptions);
    command.addAll(List.of("-jar", jar().toString()));
    command.addAll(arguments);
    command.addAll(List.of("--cluster", folder.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve(log).toFile()));
    // A setting such as CRUET_PORT was meant for this command, and not for every daemon.
    builder
        .environment()
        .keySet()
        .removeIf(
            name -> name.startsWith(OptionDefaults.PREFIX) && !name.equals(TimeoutScale.VARIABLE));
    builder.environment().put(OptionDefaults.PREFIX + "MONITOR_PORT", "0");
    Process process = builder.start();
    process.getOutputStream().close();
    return process;
  }

  /** Returns the URL of a daemon's health checks, as last announced in its log. */
  Optional<String> monitorOf(Entry process) {
    try (Stream<String> lines =
        Files.lines(folder.resolve(process.log()), StandardCharsets.ISO_8859_1)) {
      return lines
          .map(line -> line.split(MonitorOption.ANNOUNCEMENT, 2))
          .filter(parts -> parts.length == 2)
          .map(parts -> parts[1])
          .reduce((earlier, later) -> later);
    } catch (IOException removed) {
      return Optional.empty();
    }
  }

  /** Throws with the last line of a process's log if the process has exited. */
  void checkAlive(Entry process) throws IOException {
    if (process.handle().isEmpty()) {
      String last =
          new String(Files.readAllBytes(folder.resolve(process.log())), UTF_8)
              .lines()
              .reduce("it said nothing", (earlier, later) -> later);
      throw new CruetException(
          "a " + process.role() + " could not start: " + last.replaceFirst("^cruet: ", ""), null);
    }
  }

  /** Sends TERM to the matching processes, and KILL to those that still run a few seconds later. */
  void end(Predicate<Entry> which) {
    List<Entry> ending = started().stream().filter(which).toList();
    for (Consumer<ProcessHandle> signal :
        List.<Consumer<ProcessHandle>>of(ProcessHandle::destroy, ProcessHandle::destroyForcibly)) {
      ending.forEach(process -> process.handle().ifPresent(signal));
      for (long deadline = System.nanoTime() + STOP_TIMEOUT.toNanos();
          ending.stream().anyMatch(Entry::isAlive) && System.nanoTime() - deadline < 0; ) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
    }
  }
}
