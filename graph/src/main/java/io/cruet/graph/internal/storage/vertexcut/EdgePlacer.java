package io.cruet.graph.internal.storage.vertexcut;

/**
 * Assigns each edge to a part. It is called once for each edge in source order, and the source of
 * an undirected edge is the endpoint with the lower id.
 */
interface EdgePlacer {
  int partOf(int source, int target);
}
