package io.cruet.master.internal;

import io.cruet.graph.internal.Layouts;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.protocol.internal.Effort;
import io.cruet.protocol.internal.Effort.Count;
import io.cruet.protocol.internal.Tactics;
import io.cruet.protocol.internal.Tactics.Delivery;
import io.cruet.protocol.internal.Tactics.Layout;
import io.cruet.protocol.internal.Tactics.Technique;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Says in words how a job was run, and why.
 *
 * @param wishes what was asked for
 * @param tactics what the {@link Tactician} made of that
 */
record Explanation(
    Tactics wishes,
    Tactics tactics,
    StoredGraph graph,
    String layoutReason,
    Map<Technique, String> reasons) {
  /** Returns a line for the layout, the delivery and each technique. */
  Map<String, String> lines(Tally tally) {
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
    if (technique.compareTo(Technique.PIPELINE) >= 0 && done.get(Count.DEVICE_STEPS) == 0) {
      return "no superstep ran on a device";
    }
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
