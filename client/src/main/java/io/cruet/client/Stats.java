package io.cruet.client;

import io.cruet.client.internal.Recorded;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.Tally;
import io.cruet.protocol.internal.Range;
import io.cruet.protocol.internal.Timeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The figures of one job. */
record Stats(
    int supersteps,
    int pulledSupersteps,
    long messages,
    boolean converged,
    int recoveries,
    double prepareSeconds,
    double computeSeconds,
    List<JobStats.Partition> partitions,
    List<JobStats.Worker> workers,
    double imbalance,
    List<Double> recentImbalances,
    int shifts,
    Map<String, Double> figures,
    Map<String, String> explanation,
    List<String> warnings,
    Timeline timeline)
    implements JobStats, Recorded {
  private record Part(long vertices, long edges, long inEdges, double busySeconds)
      implements JobStats.Partition {}

  private record Times(String name, double busySeconds, double waitingSeconds)
      implements JobStats.Worker {}

  static Stats of(JobDriver.Finished job, StoredGraph graph, Timeline timeline) {
    Tally tally = job.tally();
    List<JobStats.Partition> parts = new ArrayList<>();
    for (Range range : tally.ranges()) {
      parts.add(
          new Part(
              range.size(),
              graph.edgesIn(Direction.OUT, range.start(), range.end()),
              graph.edgesIn(Direction.IN, range.start(), range.end()),
              tally.busyNanos(parts.size()) / 1e9));
    }
    return new Stats(
        tally.supersteps(),
        tally.pulledSupersteps(),
        tally.messages(),
        tally.converged(),
        tally.recoveries(),
        tally.prepareNanos() / 1e9,
        (tally.totalNanos() - tally.prepareNanos()) / 1e9,
        List.copyOf(parts),
        tally.workload().workers().entrySet().stream()
            .<JobStats.Worker>map(
                entry ->
                    new Times(
                        entry.getKey(),
                        entry.getValue().busyNanos() / 1e9,
                        entry.getValue().waitingNanos() / 1e9))
            .toList(),
        tally.workload().imbalance(),
        tally.workload().recentImbalances(),
        tally.workload().shifts(),
        tally.figures(),
        Collections.unmodifiableMap(job.explanation()),
        job.warnings(),
        timeline);
  }
}
