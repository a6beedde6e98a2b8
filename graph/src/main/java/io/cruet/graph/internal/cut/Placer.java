package io.cruet.graph.internal.cut;

/**
 * Gives each edge its part. It sees every edge once, in the order of the sources, and an undirected
 * edge from its lower id.
 */
interface Placer {
  int partOf(int source, int target);
}
