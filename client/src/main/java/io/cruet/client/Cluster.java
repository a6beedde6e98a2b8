package io.cruet.client;

import java.util.List;
import java.util.Optional;

/**
 * A session with a cluster. Graphs are stored on its memory servers, and jobs run on its workers,
 * one at a time in the order of their submission.
 *
 * <p>A graph that this session loads is freed when it is no longer in use, unless it has been
 * {@linkplain #save saved}. A job keeps running if its session ends, and its result is then kept
 * like that of a {@linkplain #submit submitted} job. Only Cruet implements this; later releases may
 * add methods.
 */
public interface Cluster extends Cruet {
  /**
   * Saves a graph under an unused name of up to 100 letters, digits, dots, dashes and underscores.
   * If the cluster has a data directory, this waits until the graph has been written to it.
   */
  void save(Graph graph, String name);

  /** Opens a saved graph. It remains usable until it is closed, even if it is dropped meanwhile. */
  Graph graph(String name);

  /** Returns the names of the saved graphs, in order. */
  List<String> graphs();

  /**
   * Frees a graph's name at once, and its memory when the last session or job that uses it has
   * ended.
   */
  void drop(String name);

  /** Queues a job, and returns its id. Its result is kept for 24 hours after its end. */
  String submit(Job job, Graph graph);

  /** Returns the jobs that are queued or running, and those that have ended and are still kept. */
  List<JobStatus> jobs();

  Optional<JobStatus> job(String id);

  /**
   * Waits for a submitted job, and returns its result or throws its failure. Closing the result
   * leaves it in the cluster.
   */
  Result await(String id);

  /**
   * Cancels a job and waits until it has stopped. A job that has already ended is left as it is.
   */
  void cancel(String id);

  /** Removes a job that has ended, with its result. */
  void remove(String id);
}
