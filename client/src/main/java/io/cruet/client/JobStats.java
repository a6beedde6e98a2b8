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

    /** Returns its out-edges. An undirected edge counts at both of its ends. */
    long edges();

    long inEdges();

    double busySeconds();
  }

  /** One worker's time in supersteps. */
  interface Worker {
    String name();

    double busySeconds();

    /** Returns how long it waited at barriers for the slowest. */
    double waitingSeconds();
  }

  int supersteps();

  /** Returns in how many supersteps broadcasts were left to be pulled, not pushed. */
  int pulledSupersteps();

  /** Returns how many messages were sent, before any were combined. */
  long messages();

  /** Returns false if the job stopped at a cap. */
  boolean converged();

  /** Returns how often it went on after the loss of a worker, a master or a memory server. */
  int recoveries();

  /** Returns the time spent on what later jobs on this graph get for free, such as its in-edges. */
  double prepareSeconds();

  /** Returns the rest of the time from submitting the job to having its result in the store. */
  double computeSeconds();

  /** Returns the ranges as they were last cut. Their times count from then. */
  List<Partition> partitions();

  List<Worker> workers();

  /** Returns the mean over supersteps of the longest busy time of a worker over the shortest. */
  double imbalance();

  /** Returns that ratio for each of the last 64 supersteps, oldest first. */
  List<Double> recentImbalances();

  /** Returns how often the boundaries between workers were moved. */
  int shifts();

  /** Returns the figures that the program has reported, such as a total or an error, in order. */
  Map<String, Double> figures();

  /**
   * Returns how the engine ran the job and why, by topic. The words are for people, and may change.
   */
  Map<String, String> explanation();

  /** Returns what went otherwise than was asked, with no harm to the result. */
  List<String> warnings();
}
