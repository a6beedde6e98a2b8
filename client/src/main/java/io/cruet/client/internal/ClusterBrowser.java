package io.cruet.client.internal;

import io.cruet.client.Graph;
import io.cruet.client.JobStatus;
import java.util.List;

/**
 * What a service needs of a cluster's session to keep its lists fresh, cheaply and with no waiting.
 */
public interface ClusterBrowser {
  /** Returns whether a name still stands for a graph that this session has open. */
  boolean isSavedAs(Graph graph, String name);

  /**
   * Returns false if a server with part of a graph has left the cluster, so that opening the graph
   * may wait for the disk.
   */
  boolean isWhole(String name);

  /** Returns the last of the jobs, oldest first. */
  List<JobStatus> newestJobs(int count);
}
