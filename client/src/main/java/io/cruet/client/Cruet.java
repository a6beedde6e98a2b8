package io.cruet.client;

import io.cruet.client.internal.session.ClusterSession;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.parallel.ThreadPool;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * A session with Cruet.
 *
 * <pre>{@code
 * try (Cruet cruet = Cruet.embedded()) {
 *   Graph graph = cruet.load(Path.of("follows.txt"));
 *   Result ranks = cruet.run(Job.of(PageRank.class), graph);
 *   ranks.top(10).forEach(System.out::println);
 * }
 * }</pre>
 *
 * Any thread may call a session. Loads, writes and embedded jobs run one at a time, each with all
 * of the session's threads, and closing waits for them. Wrong input throws {@link
 * io.cruet.graph.BadInputException}, and other failures {@link CruetException}. Only Cruet
 * implements this; later releases may add methods.
 */
public interface Cruet extends AutoCloseable {
  /** Starts Cruet within this process, with a thread for each processor. */
  static Cruet embedded() {
    return embedded(Math.min(ThreadPool.MAX_THREADS, Runtime.getRuntime().availableProcessors()));
  }

  static Cruet embedded(int threads) {
    return new EmbeddedSession(threads, Job.ACCESS);
  }

  /**
   * Connects to a cluster, given its folder or its connection file. Loading and writing use a
   * thread for each processor here.
   */
  static Cluster connect(Path cluster) {
    return connect(
        cluster, Math.min(ThreadPool.MAX_THREADS, Runtime.getRuntime().availableProcessors()));
  }

  static Cluster connect(Path cluster, int threads) {
    return ClusterSession.connect(cluster, threads, Job.ACCESS);
  }

  /** Sets the listener for the progress of later loads, jobs and writes. */
  void setProgress(Progress progress);

  default Graph load(Path file) {
    return load(file, ReadOptions.defaults());
  }

  Graph load(Path file, ReadOptions options);

  /**
   * Loads a graph by reading a stream to its end, and leaves the stream open. Error messages refer
   * to it as {@code name}.
   */
  Graph load(InputStream stream, String name, ReadOptions options);

  /**
   * Runs a job to its end. Interrupting the calling thread stops it, with a {@link
   * java.util.concurrent.CancellationException}.
   */
  Result run(Job job, Graph graph);

  /**
   * Frees this session's graphs and results, except those that a cluster keeps, and stops its
   * threads.
   */
  @Override
  void close();
}
