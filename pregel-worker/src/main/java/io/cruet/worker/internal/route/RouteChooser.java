package io.cruet.worker.internal.route;

import io.cruet.graph.internal.storage.EdgeLayouts;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.ExecutionStrategy;

/**
 * The one place that chooses how a superstep's broadcasts travel. On a graph that is kept, that is
 * the fastest way, whatever must be built for it. On one that serves a single job, a slower way is
 * taken until it has lost as much time as building would cost.
 */
public final class RouteChooser {
  /** A way for broadcasts to travel. */
  enum Choice {
    /** From each sender, over its adjacency array. */
    PUSH,
    /** By each receiver, over its adjacency array or a grid. */
    PULL,
    /** In one pass over the edge array. */
    EDGE_ARRAY
  }

  /** Pull once more than this share of a partition's edges carry a broadcast, as in Gemini. */
  private static final double PULL_SHARE = 1.0 / 10;

  /** A pull that needs weights can never stop early, and breaks even only at this share. */
  private static final double WEIGHTED_PULL_SHARE = 1.0 / 6;

  // Approximate nanoseconds for each edge. A push visits only the edges that carry a message, and
  // the other routes visit all.
  private static final int BUILD_COST = 32;
  private static final int EDGE_ARRAY_COST = 10;
  private static final int PUSH_COST = 6;
  private static final int PULL_COST = 2;

  private final StoredGraph graph;
  private final ExecutionStrategy strategy;
  private final double pullShare;

  /** True if local rounds are on and there is no accelerator. Broadcasts are then always pushed. */
  private final boolean localRounds;

  /** The time that has been lost so far by not building the layout of the best route. */
  private long regret;

  public RouteChooser(StoredGraph graph, ExecutionStrategy strategy, boolean usesEdges) {
    this.graph = graph;
    this.strategy = strategy;
    this.localRounds =
        strategy.insistsOn(ExecutionStrategy.Technique.LOCAL_ROUNDS)
            && !strategy.devices().wanted();
    this.pullShare = usesEdges ? WEIGHTED_PULL_SHARE : PULL_SHARE;
  }

  /**
   * Chooses for one partition and direction.
   *
   * @param active how many of its edges carry a broadcast
   * @param lasting whether most of its vertices stay awake, which promises more supersteps like
   *     this one
   */
  Choice choose(Direction direction, long active, long edges, int vertices, boolean lasting) {
    EdgeLayouts layouts = graph.layouts();
    if (strategy.layout() == ExecutionStrategy.Layout.EDGES && layouts.hasEdgeArray()) {
      return Choice.EDGE_ARRAY;
    } else if (strategy.delivery() != ExecutionStrategy.Delivery.AUTO) {
      return strategy.delivery() == ExecutionStrategy.Delivery.PUSH ? Choice.PUSH : Choice.PULL;
    }
    boolean dense = !localRounds && active > pullShare * (edges + vertices);
    Choice best = dense ? Choice.PULL : Choice.PUSH;
    if (localRounds
        || !graph.isForOneJob()
        || strategy.layout() != ExecutionStrategy.Layout.AUTO
        || layouts.isAtHand(dense ? direction.reverse() : direction)) {
      return best;
    } else if (dense ? lasting : layouts.hasEdgeArray()) {
      // Build the missing layout now: dense supersteps are likely to go on, or a sparse one would
      // have to scan every edge.
      return best;
    }
    Choice other = layouts.hasEdgeArray() ? Choice.EDGE_ARRAY : dense ? Choice.PUSH : Choice.PULL;
    regret += Math.max(0, costOf(other, active, edges) - costOf(best, active, edges));
    return regret < BUILD_COST * graph.header().arcs() ? other : best;
  }

  private long costOf(Choice route, long active, long edges) {
    return switch (route) {
      case PUSH -> PUSH_COST * active;
      case PULL -> PULL_COST * edges;
      case EDGE_ARRAY -> EDGE_ARRAY_COST * graph.header().arcs();
    };
  }
}
