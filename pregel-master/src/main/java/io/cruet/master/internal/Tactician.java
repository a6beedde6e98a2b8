package io.cruet.master.internal;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.KernelSpec;
import io.cruet.api.internal.Programs;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Layouts;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.protocol.internal.Devices;
import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.Effort.Count;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.Tactics;
import io.cruet.protocol.internal.Tactics.Delivery;
import io.cruet.protocol.internal.Tactics.Layout;
import io.cruet.protocol.internal.Tactics.Technique;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Settles a job's tactics from its program and its graph, and afterwards says in words what was
 * done and why.
 */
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

  /** Returns a line for the layout, the delivery and each technique. */
  Map<String, String> explain(Tally tally) {
    Effort done = tally.effort();
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("layout", layout(done));
    lines.put(
        "delivery",
        format(
                "pushed in %,d supersteps, pulled in %,d and streamed in %,d, ",
                done.get(Count.PUSHED_STEPS),
                done.get(Count.PULLED_STEPS),
                done.get(Count.STREAMED_STEPS))
            + (wishes.delivery() == Delivery.AUTO
                ? "by the share of the edges that carried a broadcast"
                : "as asked"));
    if (tactics.devices().wanted()) {
      lines.put(
          "accelerator",
          format(
              "it ran %,d vertices in %,d supersteps, in blocks of %,d; %,d bytes were moved, of"
                  + " which %,d were edges",
              done.get(Count.DEVICE_VERTICES),
              done.get(Count.DEVICE_STEPS),
              done.get(Count.DEVICE_BLOCK),
              done.get(Count.DEVICE_BYTES),
              done.get(Count.DEVICE_EDGE_BYTES)));
    }
    for (Technique technique :
        tactics.devices().wanted()
            ? EnumSet.allOf(Technique.class)
            : EnumSet.range(Technique.EARLY_EXIT, Technique.SHIFTING)) {
      String reason =
          reasons.containsKey(technique)
              ? ", " + reasons.get(technique).replaceFirst("^(?!as )", "as ")
              : "";
      lines.put(
          technique.name().toLowerCase(Locale.ROOT).replace('_', '-'),
          tactics.allows(technique)
              ? "on" + reason + ": " + worth(technique, tally)
              : "off" + reason);
    }
    return lines;
  }

  private String layout(Effort done) {
    Layouts layouts = graph.layouts();
    if (tactics.cutsVertices()) {
      return "the "
          + tactics.partitioner().toLowerCase(Locale.ROOT)
          + " vertex cut for pulling, as asked";
    } else if (tactics.layout() == Layout.GRID) {
      return "a grid for pulling, as asked";
    } else if (layouts.hasEdgeArray()) {
      return "the edge array, "
          + (wishes.layout() == Layout.EDGES
              ? "as asked"
              : "as too few passes were made to repay sorting it");
    }
    String which =
        !graph.header().directed()
            ? ""
            : !layouts.isAtHand(Direction.OUT)
                ? " of in-edges alone"
                : layouts.isBuilt(Direction.IN) ? " of out- and in-edges" : " of out-edges alone";
    return (done.get(Count.STREAMED_STEPS) > 0 ? "the edge array, and then " : "")
        + "adjacency arrays"
        + which
        + ", as "
        + (!layoutReason.isEmpty()
            ? layoutReason
            : wishes.layout() == Layout.ADJACENCY
                ? "asked"
                : graph.isForOneJob()
                    ? "this job alone had to repay any building"
                    : "later jobs share what is built");
  }

  private static String worth(Technique technique, Tally tally) {
    Effort done = tally.effort();
    return switch (technique) {
      case EARLY_EXIT ->
          format(
              "%,d pulls were skipped for vertices that had finished",
              done.get(Count.PULLS_SKIPPED));
      case SPARSE_INDEX ->
          format(
              "it served %,d supersteps, and %,d words that no edge touches were not fetched",
              done.get(Count.INDEXED_STEPS), done.get(Count.WORDS_UNTOUCHED));
      case NUMA ->
          done.get(Count.NUMA_STEPS) == 0
              ? "no worker has several nodes"
              : format("%,d supersteps were split by node", done.get(Count.NUMA_STEPS));
      case START_LATE -> format("mail was held back %,d times", done.get(Count.MAIL_HELD));
      case FINISH_EARLY ->
          format(
              "%,d pulls were skipped for vertices whose mail had settled",
              done.get(Count.MAIL_REPEATED));
      case CHANGES_ONLY ->
          done.get(Count.WORDS_POSTED) == 0
              ? "no broadcast went through the store"
              : format(
                  "%,d words of broadcasts were posted, and %,d had not changed",
                  done.get(Count.WORDS_POSTED), done.get(Count.WORDS_UNCHANGED));
      case LOCAL_ROUNDS ->
          format("%,d rounds were run between barriers", done.get(Count.LOCAL_ROUNDS));
      case SHORTCUT ->
          format(
              "a partition's mail to itself bypassed the store in %,d supersteps",
              done.get(Count.SHORTCUT_STEPS));
      case PIPELINE -> "three blocks were in flight at once";
      case DEVICE_CACHE -> "edges and values stayed on the device";
      case SHARING -> "the threads took a share of each dense superstep";
      case CAPACITY -> "each worker's first share followed its capacity";
      case SHIFTING -> format("the boundaries moved %,d times", tally.workload().shifts());
      case FRESH_LOOPS -> "the engine's loops were compiled for this program alone";
    };
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private static String format(String pattern, Object... numbers) {
    return String.format(Locale.ROOT, pattern, numbers);
  }
}
