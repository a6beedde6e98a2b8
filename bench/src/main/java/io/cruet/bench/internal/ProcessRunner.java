package io.cruet.bench.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs one process at a time, and measures its wall-clock time and peak resident memory. */
final class ProcessRunner {
  static final Path ROOT = Path.of(System.getProperty("cruet.root", "."));

  private static final Duration DEADLINE = Duration.ofHours(1);
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  /** A finished process. {@code peakBytes} is 0 if the system does not report it. */
  record Run(double seconds, long peakBytes, String output) {
    /** Returns the groups of the first match in the output. */
    Matcher find(String regex) {
      Matcher matcher = Pattern.compile(regex).matcher(output);
      if (!matcher.find()) {
        throw new IllegalStateException("expected '" + regex + "' in:\n" + output);
      }
      return matcher;
    }

    long number(String regex) {
      return Long.parseLong(find(regex).group(1));
    }
  }

  /** A finished {@code cruet run}, whose result is in {@link #resultFile}. */
  record Job(Run run, JsonNode stats) {
    double figure(String name) {
      return stats.get(name).asDouble();
    }
  }

  private final Path work;
  private final int threads;
  private final String javaOptions;

  ProcessRunner(Path work, int threads, String javaOptions) {
    this.work = work;
    this.threads = threads;
    this.javaOptions = javaOptions;
  }

  ProcessRunner withThreads(int count) {
    return new ProcessRunner(work, count, javaOptions);
  }

  ProcessRunner withJavaOptions(String options) {
    return new ProcessRunner(work, threads, options);
  }

  /** Returns the last job's first column. */
  double[] values() throws IOException {
    try (Stream<String> lines = Files.lines(resultFile())) {
      return lines
          .skip(1)
          .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf('\t'))))
          .toArray();
    }
  }

  Path file(String name) {
    return work.resolve(name);
  }

  int threads() {
    return threads;
  }

  Path resultFile() {
    return file("result.tsv");
  }

  Run cruet(Object... arguments) throws IOException {
    return run(ROOT.resolve("cruet"), Arrays.asList(arguments));
  }

  Job job(Object program, Path graph, Object... options) throws IOException {
    Path stats = file("stats.json");
    Run run =
        cruet(
            "run",
            program,
            graph,
            "--threads",
            threads,
            "--output",
            resultFile(),
            "--stats",
            stats,
            Arrays.asList(options));
    return new Job(run, new ObjectMapper().readTree(stats.toFile()));
  }

  /** Runs a command, and throws if it fails. Lists and arrays among the arguments are flattened. */
  Run run(Object... command) throws IOException {
    List<String> words = words(command).toList();
    Path log = file("output.txt");
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().put("OMP_NUM_THREADS", Integer.toString(threads));
    builder.environment().merge("JAVA_OPTS", javaOptions, (given, ours) -> given + " " + ours);
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    long start = System.nanoTime();
    Process process = builder.start();
    long peak = 0;
    try {
      while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakBytes(process));
        if (System.nanoTime() - start > DEADLINE.toNanos()) {
          throw new IllegalStateException(String.join(" ", words) + " has not ended in an hour");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    } finally {
      process.destroy();
    }
    Run run = new Run((System.nanoTime() - start) / 1e9, peak, Files.readString(log));
    if (process.exitValue() != 0) {
      throw new IllegalStateException(String.join(" ", words) + " failed:\n" + run.output());
    }
    return run;
  }

  static Stream<String> words(Object part) {
    if (part instanceof Object[] array) {
      return Stream.of(array).flatMap(ProcessRunner::words);
    }
    return part instanceof List<?> list
        ? list.stream().flatMap(ProcessRunner::words)
        : Stream.of(part.toString());
  }

  private static long peakBytes(Process process) {
    try {
      Matcher peak =
          PEAK.matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")));
      return peak.find() ? 1024 * Long.parseLong(peak.group(1)) : 0;
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}
