package io.cruet.apps;

import io.cruet.api.DoubleField;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongField;
import io.cruet.api.Master;
import io.cruet.api.VertexProgram;

/**
 * Finds a negative cycle during Bellman and Ford's method, usually long before its V rounds are
 * over. It is Brent's cycle finding: in each round that is a power of two, the vertices whose
 * distances fall become anchors, and from then on a fall passes its anchor along. A vertex that
 * gets itself back has gained by going round.
 *
 * @param distances shared, and kept up to date here
 * @param anchors shared
 * @param found takes the minimum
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
