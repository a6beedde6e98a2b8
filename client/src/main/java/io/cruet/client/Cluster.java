package io.cruet.client;

import java.util.List;
import java.util.Optional;

/**
 * A session with a cluster. Graphs lie in its memory servers, and jobs run on its workers, one at a
 * time and in order.
 *
 * <p>A graph that this session loads is freed when nobody uses it any more, unless it has been
 * {@linkplain #save saved}. A job goes on if its session ends, and is then kept like one that was
 * {@linkplain #submit submitted}. Only Cruet implements this; later releases may add methods.
 */
public interface Cluster extends Cruet {
  /**
   * Keeps a graph under a name of up to 100 letters, digits, points, dashes and underscores, which
   * must be free. If the cluster has a data directory, this waits until the graph is there.
   */
  void save(Graph graph, String name);

  /** Opens a saved graph. It stays until this is closed, even if it is dropped meanwhile. */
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

  /** Stops a job and waits for that. One that has ended already stays as it is. */
  void cancel(String id);

  /** Removes a job that has ended, with its result. */
  void remove(String id);
}
