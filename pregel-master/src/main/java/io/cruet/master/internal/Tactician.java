package io.cruet.master.internal;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.KernelSpec;
import io.cruet.api.internal.Programs;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.protocol.internal.Devices;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Tactics;
import io.cruet.protocol.internal.Tactics.Delivery;
import io.cruet.protocol.internal.Tactics.Layout;
import io.cruet.protocol.internal.Tactics.Technique;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Settles a job's tactics from its program and its graph, and keeps the reasons. */
final class Tactician {
  private static final int SAMPLES = 2048;

  private final Tactics wishes;
  private final StoredGraph graph;
  private final Map<Technique, String> reasons = new EnumMap<>(Technique.class);
  private Tactics tactics;
  private String layoutReason = "";
  private String warning = "";

  /** The program object must stand at no vertex. */
  Tactician(
      Tactics wishes, VertexProgram program, StoredGraph graph, boolean capped, boolean recovers) {
    this.wishes = wishes;
    this.graph = graph;
    this.tactics = wishes;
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
    wishes.switches().forEach((technique, on) -> reasons.put(technique, "as asked"));
    if (wishes.cutsVertices()) {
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
    } else if ((tactics.delivery() == Delivery.PULL && !tactics.devices().wanted())
        || tactics.layout() == Layout.EDGES
        || tactics.layout() == Layout.GRID) {
      refuse(Technique.LOCAL_ROUNDS, "it needs to push over adjacency arrays");
    }
    propose(Technique.START_LATE, false, "holding mail back seldom saves what it costs");
    if (tactics.insistsOn(Technique.START_LATE)) {
      refuse(Technique.LOCAL_ROUNDS, "start-late counts in supersteps");
    } else if (tactics.allows(Technique.LOCAL_ROUNDS)) {
      boolean local = hasLocality();
      propose(
          Technique.LOCAL_ROUNDS,
          local,
          local
              ? "the program is monotone, and most edges join nearby ids"
              : "few edges join nearby ids");
    }
    if (!combines || !(program instanceof DoubleVertex)) {
      refuse(Technique.FINISH_EARLY, "the program combines no doubles");
    }
    if (tactics.insistsOn(Technique.LOCAL_ROUNDS)) {
      propose(Technique.SHARING, false, "threads that pull run no local rounds");
    }
    propose(Technique.FINISH_EARLY, false, "it changes results, so it must be asked for");
    if (!recovers) {
      refuse(Technique.SHIFTING, "no versions are kept to hand a range over from");
    } else if (tactics.insistsOn(Technique.LOCAL_ROUNDS)) {
      refuse(Technique.SHIFTING, "local rounds load the workers in turn");
    } else if (tactics.insistsOn(Technique.FINISH_EARLY)) {
      refuse(Technique.SHIFTING, "a shift would change which vertices finish early");
    }
  }

  private void settleCut(boolean combines, VertexProgram program) {
    if (!combines) {
      throw new BadInputException(
          program.getClass().getSimpleName()
              + " has no combiner of numbers, which a vertex cut needs for its partial results;"
              + " leave out --partitioner");
    }
    tactics = tactics.with(Layout.ADJACENCY);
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
        wishes.devices().wanted() && !(program instanceof Vertex)
            ? ProgramFailure.guard(
                program.getClass(), "in kernel()", () -> Programs.kernel(program))
            : Optional.empty();
    String name = program.getClass().getSimpleName();
    if (kernel.isEmpty()) {
      warning =
          wishes.devices().wanted()
              ? name
                  + " has no kernel for an accelerator with these parameters, so it runs on the CPU"
              : "";
      tactics = tactics.with(Devices.NONE);
      return;
    } else if (wishes.cutsVertices()) {
      throw new BadInputException(
          "an accelerator cannot run a vertex cut; leave out --accelerator or --partitioner");
    } else if (kernel.get().votes() == combines) {
      throw new ProgramFailure(
          name + " must have either a combiner or a kernel that is voting(), and not both");
    }
    tactics = tactics.with(Layout.ADJACENCY);
    layoutReason = "an accelerator pulls over them";
    List.of(Technique.START_LATE, Technique.FINISH_EARLY)
        .forEach(technique -> refuse(technique, "the job has an accelerator"));
  }

  /** Returns what the user should know of a job that has ended. */
  List<String> warnings(Tally tally) {
    return Stream.of(warning, tally.effort().warning()).filter(text -> !text.isEmpty()).toList();
  }

  private void settleLayout(boolean combines) {
    if (wishes.layout() == Layout.GRID && !combines) {
      layoutReason = "a grid needs a combiner of numbers";
    } else if (wishes.layout() == Layout.EDGES && !graph.layouts().hasEdgeArray()) {
      layoutReason = "the edges had been sorted already";
    } else {
      return;
    }
    tactics = tactics.with(Layout.ADJACENCY);
  }

  /** Decides, unless the user or an earlier rule has. */
  private void propose(Technique technique, boolean on, String reason) {
    if (!tactics.switches().containsKey(technique)) {
      tactics = tactics.with(technique, on);
      reasons.put(technique, reason);
    }
  }

  private void refuse(Technique technique, String reason) {
    if (tactics.allows(technique)) {
      tactics = tactics.with(technique, false);
      reasons.put(technique, reason);
    }
  }

  /** Returns whether most edges of a sample span at most a few hundredths of the ids. */
  private boolean hasLocality() {
    if (graph.header().grouped()) {
      return false;
    }
    int samples = Math.min(SAMPLES, graph.vertexCount());
    int balance = 0;
    try (EdgeCursor edges = graph.edges(Direction.OUT).cursor(false)) {
      for (int i = 0; i < samples; i++) {
        // Short stretches, so that a remote graph costs few blocks.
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

  Tactics tactics() {
    return tactics;
  }

  Map<String, String> explain(Tally tally) {
    return new Explanation(wishes, tactics, graph, layoutReason, reasons).lines(tally);
  }
}
