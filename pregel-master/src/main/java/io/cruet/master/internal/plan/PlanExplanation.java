package io.cruet.master.internal.plan;

import io.cruet.graph.internal.storage.EdgeLayouts;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.master.internal.barrier.JobMetrics;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ExecutionStrategy.Delivery;
import io.cruet.protocol.internal.ExecutionStrategy.Layout;
import io.cruet.protocol.internal.ExecutionStrategy.Technique;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.protocol.internal.WorkCounters.Counter;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Says in words how a job was run, and why.
 *
 * @param requested the strategy that the user asked for
 * @param strategy the strategy that the {@link ExecutionPlanner} chose
 */
record PlanExplanation(
    ExecutionStrategy requested,
    ExecutionStrategy strategy,
    StoredGraph graph,
    String layoutReason,
    Map<Technique, String> reasons) {
  /** Returns a line for the layout, the delivery and each technique. */
  Map<String, String> lines(JobMetrics metrics) {
    WorkCounters done = metrics.counters();
    Map<String, String> lines = new LinkedHashMap<>();
    lines.put("layout", layout(done));
    lines.put(
        "delivery",
        format(
                "pushed in %,d supersteps, pulled in %,d and streamed in %,d, ",
                done.get(Counter.PUSHED_STEPS),
                done.get(Counter.PULLED_STEPS),
                done.get(Counter.STREAMED_STEPS))
            + (requested.delivery() == Delivery.AUTO
                ? "by the share of the edges that carried a broadcast"
                : "as asked"));
    if (strategy.devices().wanted()) {
      lines.put(
          "accelerator",
          format(
              "it ran %,d vertices in %,d supersteps, in blocks of %,d; %,d bytes were moved, of"
                  + " which %,d were edges",
              done.get(Counter.DEVICE_VERTICES),
              done.get(Counter.DEVICE_STEPS),
              done.get(Counter.DEVICE_BLOCK),
              done.get(Counter.DEVICE_BYTES),
              done.get(Counter.DEVICE_EDGE_BYTES)));
    }
    for (Technique technique :
        strategy.devices().wanted()
            ? EnumSet.allOf(Technique.class)
            : EnumSet.range(Technique.EARLY_EXIT, Technique.SHIFTING)) {
      String reason =
          reasons.containsKey(technique)
              ? ", " + reasons.get(technique).replaceFirst("^(?!as )", "as ")
              : "";
      lines.put(
          technique.name().toLowerCase(Locale.ROOT).replace('_', '-'),
          strategy.allows(technique)
              ? "on" + reason + ": " + worth(technique, metrics)
              : "off" + reason);
    }
    return lines;
  }

  private String layout(WorkCounters done) {
    EdgeLayouts layouts = graph.layouts();
    if (strategy.cutsVertices()) {
      return "the "
          + strategy.partitioner().toLowerCase(Locale.ROOT)
          + " vertex cut for pulling, as asked";
    } else if (strategy.layout() == Layout.GRID) {
      return "a grid for pulling, as asked";
    } else if (layouts.hasEdgeArray()) {
      return "the edge array, "
          + (requested.layout() == Layout.EDGES
              ? "as asked"
              : "as too few passes were made to repay sorting it");
    }
    String which =
        !graph.header().directed()
            ? ""
            : !layouts.isAtHand(Direction.OUT)
                ? " of in-edges alone"
                : layouts.isBuilt(Direction.IN) ? " of out- and in-edges" : " of out-edges alone";
    return (done.get(Counter.STREAMED_STEPS) > 0 ? "the edge array, and then " : "")
        + "adjacency arrays"
        + which
        + ", as "
        + (!layoutReason.isEmpty()
            ? layoutReason
            : requested.layout() == Layout.ADJACENCY
                ? "asked"
                : graph.isForOneJob()
                    ? "this job alone had to repay any building"
                    : "later jobs share what is built");
  }

  private static String worth(Technique technique, JobMetrics metrics) {
    WorkCounters done = metrics.counters();
    if (technique.compareTo(Technique.PIPELINE) >= 0 && done.get(Counter.DEVICE_STEPS) == 0) {
      return "no superstep ran on a device";
    }
    return switch (technique) {
      case EARLY_EXIT ->
          format(
              "%,d pulls were skipped for vertices that had finished",
              done.get(Counter.PULLS_SKIPPED));
      case SPARSE_INDEX ->
          format(
              "it served %,d supersteps, and %,d words that no edge touches were not fetched",
              done.get(Counter.INDEXED_STEPS), done.get(Counter.WORDS_UNTOUCHED));
      case NUMA ->
          done.get(Counter.NUMA_STEPS) == 0
              ? "no worker has several nodes"
              : format("%,d supersteps were split by node", done.get(Counter.NUMA_STEPS));
      case START_LATE -> format("mail was held back %,d times", done.get(Counter.MAIL_HELD));
      case FINISH_EARLY ->
          format(
              "%,d pulls were skipped for vertices whose mail had settled",
              done.get(Counter.MAIL_REPEATED));
      case CHANGES_ONLY ->
          done.get(Counter.WORDS_POSTED) == 0
              ? "no broadcast went through the store"
              : format(
                  "%,d words of broadcasts were posted, and %,d had not changed",
                  done.get(Counter.WORDS_POSTED), done.get(Counter.WORDS_UNCHANGED));
      case LOCAL_ROUNDS ->
          format("%,d rounds were run between barriers", done.get(Counter.LOCAL_ROUNDS));
      case SHORTCUT ->
          format(
              "a partition's mail to itself bypassed the store in %,d supersteps",
              done.get(Counter.SHORTCUT_STEPS));
      case PIPELINE -> "three blocks were in flight at once";
      case DEVICE_CACHE -> "edges and values stayed on the device";
      case SHARING -> "the threads took a share of each dense superstep";
      case CAPACITY -> "each worker's first share followed its capacity";
      case SHIFTING -> format("the boundaries moved %,d times", metrics.workload().shifts());
      case FRESH_LOOPS -> "the engine's loops were compiled for this program alone";
    };
  }

  /**
   * Replaces each {@code %,d} with a count. Every job is explained, and {@link String#format} would
   * add 10 ms to a command for loading locale data.
   */
  private static String format(String pattern, long... counts) {
    StringBuilder text = new StringBuilder(pattern);
    for (long count : counts) {
      StringBuilder digits = new StringBuilder(Long.toString(count));
      for (int i = digits.length() - 3; i > 0; i -= 3) {
        digits.insert(i, ',');
      }
      int at = text.indexOf("%,d");
      text.replace(at, at + "%,d".length(), digits.toString());
    }
    return text.toString();
  }
}
