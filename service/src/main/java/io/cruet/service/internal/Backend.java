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

/** Where the graphs and the jobs are. It is safe for any number of threads. */
public interface Backend extends AutoCloseable {
  /** Some work on a graph, which stays open meanwhile. */
  interface GraphTask<T> {
    T of(Graph graph, Explorer explorer);
  }

  MembershipSource session();

  List<String> graphs();

  /** Returns false if using a graph would wait for it to be read back. */
  boolean isAtHand(String graph);

  /** Returns nothing if there is no such graph. */
  <T> Optional<T> use(String graph, GraphTask<T> graphTask);

  String submit(Job job, Graph graph, String graphName);

  /** Returns the newest jobs, oldest first. */
  List<JobStatus> jobs(int most);

  Optional<JobStatus> job(String id);

  /** Reads the result of a job that is done. */
  <T> T read(String id, Function<Result, T> reader);

  /** Stops a job, unless it has ended. */
  void cancel(String id);

  /** Removes one that has. */
  void remove(String id);

  @Override
  void close();
}
