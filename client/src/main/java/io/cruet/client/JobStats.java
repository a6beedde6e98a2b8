package io.cruet.client;

import java.util.List;
import java.util.Map;

/**
 * What a job did, and how long it took. Only Cruet implements this; later releases may add methods.
 */
public interface JobStats {
  /** One range of vertices. */
  interface Partition {
    long vertices();

    /** Returns the number of its out-edges. An undirected edge counts at both of its ends. */
    long edges();

    long inEdges();

    double busySeconds();
  }

  /** One worker's time in supersteps. */
  interface Worker {
    String name();

    double busySeconds();

    /** Returns how long it waited at barriers for the slowest worker. */
    double waitingSeconds();
  }

  int supersteps();

  /** Returns the number of supersteps in which broadcasts were pulled instead of pushed. */
  int pulledSupersteps();

  /** Returns how many messages were sent, before any were combined. */
  long messages();

  /**
   * Returns false if the job stopped at a limit, such as its number of iterations, without
   * converging.
   */
  boolean converged();

  /** Returns how often the job recovered from the loss of a worker, a master or a memory server. */
  int recoveries();

  /**
   * Returns the time spent building structures that later jobs on this graph reuse, such as its
   * in-edges.
   */
  double prepareSeconds();

  /**
   * Returns the time from submitting the job to having its result in the store, less {@link
   * #prepareSeconds}.
   */
  double computeSeconds();

  /** Returns the final partitions. Their times count from when the boundaries last moved. */
  List<Partition> partitions();

  List<Worker> workers();

  /**
   * Returns the ratio of the longest worker busy time to the shortest, averaged over all
   * supersteps.
   */
  double imbalance();

  /**
   * Returns the ratio of the longest worker busy time to the shortest for each of the last 64
   * supersteps, oldest first.
   */
  List<Double> recentImbalances();

  /** Returns how often the boundaries between workers were moved. */
  int shifts();

  /** Returns the figures that the program has reported, such as a total or an error, in order. */
  Map<String, Double> figures();

  /**
   * Returns how the engine ran the job and why, by topic. The words are for people, and may change.
   */
  Map<String, String> explanation();

  /**
   * Returns warnings about requests that the engine could not follow. They do not affect the
   * result.
   */
  List<String> warnings();
}
