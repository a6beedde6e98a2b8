package io.cruet.apps;

import io.cruet.api.DoubleField;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongField;
import io.cruet.api.Master;
import io.cruet.api.VertexProgram;

/**
 * Finds a negative cycle during Bellman and Ford's method, usually long before its V rounds are
 * over. It is Brent's cycle finding. In each round whose number is a power of two, every vertex
 * whose distance falls becomes its own <em>anchor</em>. In other rounds, such a vertex takes the
 * anchor of the neighbour that offered the distance. A vertex that gets itself as its anchor has
 * lowered its own distance by a cycle, which must be negative.
 *
 * @param distances a shared field of each vertex's distance, which {@link #watch} keeps up to date
 * @param anchors a shared field of each vertex's anchor
 * @param found a minimum aggregator, which picks the smallest name among vertices found on a cycle
 */
record NegativeCycles(
    VertexProgram vertex, DoubleField distances, LongField anchors, LongAggregator found) {
  /** Notes that the current vertex's distance has fallen. */
  void watch(double distance, long round) {
    distances.set(distance);
    long anchor = Long.bitCount(round) <= 1 ? vertex.id() : inherited(distance);
    anchors.set(anchor);
    if (Long.bitCount(round) > 1 && anchor == vertex.id()) {
      found.add(Keys.byName(vertex));
    }
  }

  /** Returns the anchor of a neighbour that has offered the distance. */
  private long inherited(double distance) {
    for (int edge = 0; edge < vertex.inDegree(); edge++) {
      if (distances.getAt(vertex.inNeighbor(edge)) + vertex.inWeight(edge) == distance) {
        return anchors.getAt(vertex.inNeighbor(edge));
      }
    }
    return -1;
  }

  /**
   * Fails the job if there is a cycle. A path with as many edges as there are vertices must have
   * one.
   */
  void check(Master master, long round) {
    boolean named = found.get() != Long.MAX_VALUE;
    if (named || (round >= vertex.vertexCount() && !master.isQuiet())) {
      master.fail(
          "there is a negative cycle "
              + (named
                  ? "through '" + vertex.nameOf(Keys.idIn(found.get())) + "'"
                  : "within reach of the source")
              + ", so no path is shortest"
              + (vertex.isDirected() ? "" : "; an undirected edge of negative weight is one"));
    }
  }
}
