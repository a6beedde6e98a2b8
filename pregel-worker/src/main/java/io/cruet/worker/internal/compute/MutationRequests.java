package io.cruet.worker.internal.compute;

import io.cruet.api.internal.Cursor;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.graph.internal.storage.mutation.MutationLog;

/** Checks one thread's requests to change the graph, and logs them. */
record MutationRequests(MutableTopology topology, MutationLog log) implements Cursor.Changes {
  @Override
  public void addVertex(String name) {
    log.addVertex(name);
  }

  @Override
  public void removeVertex(long id) {
    log.removeVertex(topology.checkId(id));
  }

  @Override
  public void addEdge(long source, long target, double weight) {
    log.addEdge(topology.checkId(source), topology.checkId(target), weight);
  }

  @Override
  public void addEdge(String source, String target, double weight) {
    log.addEdge(source, target, weight);
  }

  @Override
  public void removeEdges(long source, long target) {
    log.removeEdges(topology.checkId(source), topology.checkId(target));
  }
}
