package io.cruet.graph.internal.parallel;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * The NUMA nodes on which this process may run.
 *
 * @param processors for each node, those of its processors that are allowed
 */
public record NumaNodes(List<BitSet> processors) {
  /**
   * The system property that names a folder to read in place of {@code /sys/devices/system/node}.
   */
  public static final String PROPERTY = "cruet.nodes";

  private static final int MAX_PROCESSOR = 1 << 16;
  private static final long PIN_SECONDS = 5;

  /** Returns the machine's nodes, or none where the system does not tell. */
  static NumaNodes ofThisMachine() {
    try {
      String key = "Cpus_allowed_list:";
      String allowed =
          Files.readAllLines(Path.of("/proc/self/status")).stream()
              .filter(line -> line.startsWith(key))
              .findFirst()
              .orElse(key);
      return read(
          Path.of(System.getProperty(PROPERTY, "/sys/devices/system/node")),
          allowed.substring(key.length()));
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException unknown) {
      return new NumaNodes(List.of());
    }
  }

  /**
   * Reads a folder in which {@code nodeN/cpulist} lists each node's processors, such as {@code
   * 0-3,8-11}.
   */
  static NumaNodes read(Path folder, String allowed) throws IOException {
    Map<Integer, BitSet> nodes = new TreeMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (name.matches("node\\d+")) {
          BitSet own = parse(Files.readString(entry.resolve("cpulist")));
          own.and(parse(allowed));
          nodes.put(Integer.valueOf(name.substring("node".length())), own);
        }
      }
    }
    return new NumaNodes(nodes.values().stream().filter(own -> !own.isEmpty()).toList());
  }

  private static BitSet parse(String list) {
    BitSet set = new BitSet();
    for (String part : list.isBlank() ? new String[0] : list.strip().split(",", -1)) {
      set.set(
          Integer.parseInt(part.split("-", -1)[0]),
          Objects.checkIndex(Integer.parseInt(part.substring(part.indexOf('-') + 1)), MAX_PROCESSOR)
              + 1);
    }
    return set;
  }

  /**
   * Returns each node's first thread, and then the number of threads. With fewer threads than
   * nodes, the machine is treated as one node.
   */
  int[] firstThreads(int threads) {
    if (processors.size() < 2 || threads < processors.size()) {
      return new int[] {0, threads};
    }
    int[] firsts = new int[processors.size() + 1];
    long total = processors.stream().mapToLong(BitSet::cardinality).sum();
    long sum = 0;
    for (int node = 1; node < firsts.length; node++) {
      sum += processors.get(node - 1).cardinality();
      firsts[node] = node + (int) ((threads - processors.size()) * sum / total);
    }
    return firsts;
  }

  /**
   * Keeps the calling thread on a node. Java has no call for that, so it runs {@code taskset}, and
   * does nothing if that is missing.
   */
  void pin(int node) {
    try {
      Process taskset =
          new ProcessBuilder(
                  "taskset",
                  "-p",
                  "-c",
                  processors.get(node).stream()
                      .mapToObj(Integer::toString)
                      .collect(Collectors.joining(",")),
                  String.valueOf(Path.of("/proc/thread-self").toRealPath().getFileName()))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (!taskset.waitFor(PIN_SECONDS, TimeUnit.SECONDS)) {
        taskset.destroyForcibly();
      }
    } catch (IOException absent) {
      // The scheduler keeps a busy thread on one node most of the time anyway.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
