package io.cruet.graph.internal.storage.vertexcut;

/**
 * Gives each edge its part. It sees every edge once, in the order of the sources, and an undirected
 * edge from its lower id.
 */
interface EdgePlacer {
  int partOf(int source, int target);
}
