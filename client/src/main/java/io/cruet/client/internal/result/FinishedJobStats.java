package io.cruet.client.internal.result;

import io.cruet.client.JobStats;
import io.cruet.client.internal.TimelineSource;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.barrier.JobMetrics;
import io.cruet.protocol.internal.IdRange;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.WorkCounters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The statistics of a finished job. */
public record FinishedJobStats(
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
    WorkCounters counters,
    Timeline timeline)
    implements JobStats, TimelineSource {
  private record Part(long vertices, long edges, long inEdges, double busySeconds)
      implements JobStats.Partition {}

  private record Times(String name, double busySeconds, double waitingSeconds)
      implements JobStats.Worker {}

  public static FinishedJobStats of(JobDriver.Finished job, StoredGraph graph, Timeline timeline) {
    JobMetrics metrics = job.metrics();
    List<JobStats.Partition> parts = new ArrayList<>();
    for (IdRange range : metrics.ranges()) {
      parts.add(
          new Part(
              range.size(),
              graph.edgesIn(Direction.OUT, range.start(), range.end()),
              graph.edgesIn(Direction.IN, range.start(), range.end()),
              metrics.busyNanos(parts.size()) / 1e9));
    }
    return new FinishedJobStats(
        metrics.supersteps(),
        metrics.pulledSupersteps(),
        metrics.messages(),
        metrics.converged(),
        metrics.recoveries(),
        metrics.prepareNanos() / 1e9,
        (metrics.totalNanos() - metrics.prepareNanos()) / 1e9,
        List.copyOf(parts),
        metrics.workload().workers().entrySet().stream()
            .<JobStats.Worker>map(
                entry ->
                    new Times(
                        entry.getKey(),
                        entry.getValue().busyNanos() / 1e9,
                        entry.getValue().waitingNanos() / 1e9))
            .toList(),
        metrics.workload().imbalance(),
        metrics.workload().recentImbalances(),
        metrics.workload().shifts(),
        metrics.figures(),
        Collections.unmodifiableMap(job.explanation()),
        job.warnings(),
        metrics.counters(),
        timeline);
  }
}
