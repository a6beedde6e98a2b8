package io.cruet.graph.internal.input;

import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.build.GraphBuilder;
import io.cruet.graph.internal.parallel.Team;

/** One load in progress: what its formats read by, and where they put what they find. */
public final class Reading {
  private final GraphBuilder builder;
  private final ReadOptions options;
  private final Team team;
  private final int blockBytes;
  private final Remarks remarks = new Remarks();
  private volatile boolean saysUndirected;

  /** Starts a load in which threads take text in blocks of about {@code blockBytes}. */
  public Reading(GraphBuilder builder, ReadOptions options, Team team, int blockBytes) {
    this.builder = builder;
    this.options = options;
    this.team = team;
    this.blockBytes = blockBytes;
  }

  /** Returns a thread's writer for edges that the file says are directed, or says are not. */
  public EdgeWriter writer(int thread, boolean directed) {
    if (!directed && !saysUndirected) {
      saysUndirected = true;
    }
    return builder.writer(thread, directed);
  }

  /**
   * Stores the graph. One that mixes both kinds of edge is directed, with two for each undirected.
   */
  public void finish() {
    boolean directed = !options.undirected() && (builder.hasOneWayEdges() || !saysUndirected);
    if (directed && builder.hasTwoWayEdges()) {
      remarks.note(
          "the file mixes directed and undirected edges, so each undirected one is stored both"
              + " ways");
    }
    builder.build(directed, options.simplify());
  }

  public ReadOptions options() {
    return options;
  }

  public Team team() {
    return team;
  }

  public int blockBytes() {
    return blockBytes;
  }

  public Remarks remarks() {
    return remarks;
  }
}
