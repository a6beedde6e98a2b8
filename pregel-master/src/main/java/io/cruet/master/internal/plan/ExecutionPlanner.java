package io.cruet.master.internal.plan;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.KernelSpec;
import io.cruet.api.internal.Programs;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.master.internal.barrier.JobMetrics;
import io.cruet.protocol.internal.AcceleratorConfig;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.protocol.internal.ExecutionStrategy.Layout;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.ProgramFailure;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses a job's layout and techniques from its program and its graph, and keeps the reason for
 * each choice.
 */
public final class ExecutionPlanner {
  private static final int SAMPLES = 2048;

  private final ExecutionStrategy requested;
  private final StoredGraph graph;
  private final Map<Technique, String> reasons = new EnumMap<>(Technique.class);
  private ExecutionStrategy strategy;
  private String layoutReason = "";
  private String warning = "";

  /**
   * Plans a job. The program object must have no current vertex, and {@code capped} says whether
   * the job stops at a given superstep.
   */
  public ExecutionPlanner(
      ExecutionStrategy requested,
      VertexProgram program,
      StoredGraph graph,
      boolean capped,
      boolean recovers,
      boolean onePartition) {
    this.requested = requested;
    this.graph = graph;
    this.strategy = requested;
    boolean combines =
        ProgramFailure.guard(
            program.getClass(),
            "before the first superstep",
            () ->
                program instanceof LongVertex longs
                    ? longs.combiner() != null
                    : program instanceof DoubleVertex doubles && doubles.combiner() != null);
    boolean monotone =
        ProgramFailure.guard(program.getClass(), "in isMonotone()", program::isMonotone);
    settleLayout(combines);
    requested.switches().forEach((technique, on) -> reasons.put(technique, "as asked"));
    if (requested.cutsVertices()) {
      settleCut(combines, program);
    }
    settleDevices(program, combines);
    if (!combines || !monotone || capped) {
      String why =
          !monotone
              ? "the program does not declare itself monotone"
              : capped ? "the job stops at a given superstep" : "the program combines no numbers";
      refuse(Technique.LOCAL_ROUNDS, why);
      refuse(Technique.START_LATE, why);
    } else if ((strategy.delivery() == Delivery.PULL && !strategy.devices().wanted())
        || strategy.layout() == Layout.EDGES
        || strategy.layout() == Layout.GRID) {
      refuse(Technique.LOCAL_ROUNDS, "it needs to push over adjacency arrays");
    }
    propose(Technique.START_LATE, false, "holding mail back seldom saves what it costs");
    if (strategy.insistsOn(Technique.START_LATE)) {
      refuse(Technique.LOCAL_ROUNDS, "start-late counts in supersteps");
    } else if (strategy.allows(Technique.LOCAL_ROUNDS)) {
      proposeLocalRounds(program, onePartition);
    }
    if (!combines || !(program instanceof DoubleVertex)) {
      refuse(Technique.FINISH_EARLY, "the program combines no doubles");
    }
    if (strategy.insistsOn(Technique.LOCAL_ROUNDS)) {
      propose(Technique.SHARING, false, "threads that pull run no local rounds");
    }
    propose(Technique.FINISH_EARLY, false, "it changes results, so it must be asked for");
    if (!recovers) {
      refuse(Technique.SHIFTING, "no versions are kept to hand a range over from");
    } else if (strategy.insistsOn(Technique.LOCAL_ROUNDS)) {
      refuse(Technique.SHIFTING, "local rounds load the workers in turn");
    } else if (strategy.insistsOn(Technique.FINISH_EARLY)) {
      refuse(Technique.SHIFTING, "a shift would change which vertices finish early");
    }
  }

  private void proposeLocalRounds(VertexProgram program, boolean onePartition) {
    if (onePartition
        && !strategy.devices().wanted()
        && Programs.declarations(program).priority() != null) {
      propose(
          Technique.LOCAL_ROUNDS,
          true,
          "the program is monotone and has a priority, and no edge leaves the partition");
    } else if (hasLocality()) {
      propose(
          Technique.LOCAL_ROUNDS, true, "the program is monotone, and most edges join nearby ids");
    } else {
      propose(Technique.LOCAL_ROUNDS, false, "few edges join nearby ids");
    }
  }

  private void settleCut(boolean combines, VertexProgram program) {
    if (!combines) {
      throw new BadInputException(
          program.getClass().getSimpleName()
              + " has no combiner of numbers, which a vertex cut needs for its partial results;"
              + " leave out --partitioner");
    }
    strategy = strategy.with(Layout.ADJACENCY);
    for (Technique technique :
        List.of(
            Technique.LOCAL_ROUNDS,
            Technique.FINISH_EARLY,
            Technique.SPARSE_INDEX,
            Technique.SHIFTING)) {
      refuse(technique, "the edges are placed by a vertex cut");
    }
  }

  private void settleDevices(VertexProgram program, boolean combines) {
    Optional<KernelSpec> kernel =
        requested.devices().wanted() && !(program instanceof Vertex)
            ? ProgramFailure.guard(
                program.getClass(), "in kernel()", () -> Programs.kernel(program))
            : Optional.empty();
    String name = program.getClass().getSimpleName();
    if (kernel.isEmpty()) {
      warning =
          requested.devices().wanted()
              ? name
                  + " has no kernel for an accelerator with these parameters, so it runs on the CPU"
              : "";
      strategy = strategy.with(AcceleratorConfig.NONE);
      return;
    } else if (requested.cutsVertices()) {
      throw new BadInputException(
          "an accelerator cannot run a vertex cut; leave out --accelerator or --partitioner");
    } else if (kernel.get().votes() == combines) {
      throw new ProgramFailure(
          name + " must have either a combiner or a kernel that is voting(), and not both");
    }
    strategy = strategy.with(Layout.ADJACENCY);
    layoutReason = "an accelerator pulls over them";
    List.of(Technique.START_LATE, Technique.FINISH_EARLY)
        .forEach(technique -> refuse(technique, "the job has an accelerator"));
  }

  /** Returns what the user should know of a job that has ended. */
  public List<String> warnings(JobMetrics metrics) {
    return Stream.of(warning, metrics.counters().warning())
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private void settleLayout(boolean combines) {
    if (requested.layout() == Layout.GRID && !combines) {
      layoutReason = "a grid needs a combiner of numbers";
    } else if (requested.layout() == Layout.EDGES && !graph.layouts().hasEdgeArray()) {
      layoutReason = "the edges had been sorted already";
    } else {
      return;
    }
    strategy = strategy.with(Layout.ADJACENCY);
  }

  /** Turns a technique on or off, unless the user or an earlier rule has decided on it. */
  private void propose(Technique technique, boolean on, String reason) {
    if (!strategy.switches().containsKey(technique)) {
      strategy = strategy.with(technique, on);
      reasons.put(technique, reason);
    }
  }

  private void refuse(Technique technique, String reason) {
    if (strategy.allows(technique)) {
      strategy = strategy.with(technique, false);
      reasons.put(technique, reason);
    }
  }

  /** Returns whether most edges of a sample span at most a few hundredths of the ids. */
  private boolean hasLocality() {
    // Where hubs come first, their edges to each other would pass for locality.
    long hubDegree = 16 * graph.header().arcs() / Math.max(1, graph.vertexCount());
    boolean hasHubs =
        Math.max(graph.header().maxOutDegree(), graph.header().maxInDegree()) > hubDegree;
    if (graph.header().grouped() && (hasHubs || graph.vertexCount() < 1 << 16)) {
      return false;
    }
    int samples = Math.min(SAMPLES, graph.vertexCount());
    int balance = 0;
    try (EdgeCursor edges = graph.edges(Direction.OUT).cursor(false)) {
      for (int i = 0; i < samples; i++) {
        // The sample is runs of 128 consecutive ids, so that a remote graph costs few blocks.
        int vertex = (int) ((long) graph.vertexCount() * (i & -128) / samples) + (i & 127);
        for (edges.moveTo(vertex); edges.nextRun(); ) {
          for (int edge = edges.from(); edge < edges.to(); edge++) {
            balance +=
                Math.abs(edges.neighbors()[edge] - vertex)
                        < Math.max(1024, graph.vertexCount() / 32)
                    ? 1
                    : -1;
          }
        }
      }
    }
    return balance > 0;
  }

  public ExecutionStrategy strategy() {
    return strategy;
  }

  public Map<String, String> explain(JobMetrics metrics) {
    return new PlanExplanation(requested, strategy, graph, layoutReason, reasons).lines(metrics);
  }
}
