package io.cruet.client.internal;

import io.cruet.client.Graph;
import io.cruet.client.JobStatus;
import java.util.List;

/**
 * Cheap, non-blocking lookups on a cluster session, with which the service keeps its lists up to
 * date.
 */
public interface ClusterBrowser {
  /** Returns whether a name still stands for a graph that this session has open. */
  boolean isSavedAs(Graph graph, String name);

  /**
   * Returns false if a memory server that held part of the graph has left the cluster, in which
   * case opening the graph may wait for it to be reloaded from disk.
   */
  boolean isWhole(String name);

  /** Returns the newest {@code count} jobs, oldest first. */
  List<JobStatus> newestJobs(int count);
}
