package io.cruet.worker.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.store.internal.zk.ZooKeeperSession;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures a worker's capacity by HAP's method: it times the worker's threads as they pull values
 * over synthetic power-law graphs. This takes about two seconds.
 */
final class CapacityProfiler {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerDaemon.class);

  /**
   * The ZooKeeper folder of saved measurements. Its suffix is the version of the method, because
   * results of different methods are not comparable.
   */
  private static final String REMEMBERED = "/profiles-1";

  /** Roughly the rate of one thread of a current server, which defines a capacity of 1. */
  private static final double EDGES_A_SECOND = 4e8;

  private static final List<Double> EXPONENTS = List.of(2.05, 2.2, 2.4);
  private static final int VERTICES = 1 << 19;
  private static final int DEGREE = 8;

  /** The time for each graph, long enough to span several periods of a CPU quota. */
  private static final long NANOS_EACH = TimeUnit.MILLISECONDS.toNanos(500);

  private CapacityProfiler() {}

  /**
   * Returns the cluster's saved capacity for this kind of worker. It measures and saves one if
   * there is none or {@code again} is set.
   */
  static double recall(ZooKeeperSession zooKeeper, int threads, boolean again) {
    String path = REMEMBERED + "/" + kindOf(threads);
    Optional<byte[]> known = again ? Optional.empty() : zooKeeper.read(path).map(node -> node.data);
    if (known.isPresent() && known.get().length == Double.BYTES) {
      return ByteBuffer.wrap(known.get()).getDouble();
    }
    double capacity = measure(threads);
    LOG.info(
        "it has been profiled, and is worth {} threads",
        String.format(Locale.ROOT, "%.2f", capacity));
    zooKeeper.ensure(REMEMBERED, path);
    zooKeeper.call(
        curator ->
            curator
                .setData()
                .forPath(path, ByteBuffer.allocate(Double.BYTES).putDouble(capacity).array()));
    return capacity;
  }

  /** Identifies the kind of worker by its host, threads, allowed processors and control group. */
  private static UUID kindOf(int threads) {
    StringBuilder kind =
        new StringBuilder(threads + " of " + Runtime.getRuntime().availableProcessors());
    for (String file :
        List.of("/proc/sys/kernel/hostname", "/proc/self/status", "/proc/self/cgroup")) {
      try {
        Files.readAllLines(Path.of(file)).stream()
            .filter(line -> !file.endsWith("status") || line.startsWith("Cpus_allowed_list"))
            .forEach(kind::append);
      } catch (IOException notLinux) {
        return UUID.randomUUID();
      }
    }
    return UUID.nameUUIDFromBytes(kind.toString().getBytes(UTF_8));
  }

  private static double measure(int threads) {
    int[] senders = new int[VERTICES * DEGREE];
    double[][] values = {new double[VERTICES], new double[VERTICES]};
    long edges = 0;
    long nanos = 0;
    try (ThreadPool pool = new ThreadPool(threads)) {
      for (double exponent : EXPONENTS) {
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(
            senders,
            i ->
                (int)
                    (VERTICES
                        * Math.pow(random.nextDouble(), (exponent - 1) / (exponent - 2) / 4)));
        sweep(pool, senders, values[0], values[1]); // This first sweep warms up the JIT compiler.
        long start = System.nanoTime();
        for (int turn = 1; System.nanoTime() - start < NANOS_EACH; turn ^= 1) {
          sweep(pool, senders, values[turn], values[turn ^ 1]);
          edges += senders.length;
        }
        nanos += System.nanoTime() - start;
      }
    }
    return Math.max(WorkerCapacity.MIN, edges * 1e9 / nanos / EDGES_A_SECOND);
  }

  private static void sweep(ThreadPool pool, int[] senders, double[] old, double[] next) {
    pool.forRanges(
        VERTICES,
        1024,
        (thread, from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            double sum = 1;
            for (int edge = vertex * DEGREE; edge < (vertex + 1) * DEGREE; edge++) {
              sum += old[senders[edge]];
            }
            next[vertex] = sum / (2 * DEGREE);
          }
        });
  }
}
