package io.cruet.service.internal;

import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobStatus;
import io.cruet.client.Result;
import io.cruet.client.internal.MembershipSource;
import io.cruet.graph.Explorer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The source of the graphs and jobs that the service exposes: this process, or a cluster.
 * Implementations are thread-safe.
 */
public interface Backend extends AutoCloseable {
  /** A task on a graph, which stays open while the task runs. */
  interface GraphTask<T> {
    T of(Graph graph, Explorer explorer);
  }

  MembershipSource session();

  List<String> graphs();

  /** Returns false if using the graph would have to wait for it to be reloaded from disk. */
  boolean isInMemory(String graph);

  /** Runs a task on a graph, or returns nothing if there is no such graph. */
  <T> Optional<T> use(String graph, GraphTask<T> graphTask);

  String submit(Job job, Graph graph, String graphName);

  /** Returns the newest jobs, oldest first. */
  List<JobStatus> jobs(int most);

  Optional<JobStatus> job(String id);

  /** Reads the result of a job that is done. */
  <T> T read(String id, Function<Result, T> reader);

  /** Stops a job, unless it has ended. */
  void cancel(String id);

  /** Removes a job that has ended. */
  void remove(String id);

  @Override
  void close();
}
